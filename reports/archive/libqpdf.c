#include "reports/archive/libqpdf.h"

#include <dlfcn.h>
#include <string.h>

Libqpdf libqpdf;

#define ENTRY(name) {"qpdf_" #name, &libqpdf.name},

static const struct {
    const char *name;
    void *member;
} ENTRIES[] = {LIBQPDF_CALLS(ENTRY)};

bool libqpdf_load(Error *error)
{
    void *library = dlopen("libqpdf.so." QPDF_ABI, RTLD_NOW);
    for (size_t i = 0; i < COUNT_OF(ENTRIES); i++) {
        void *function = library ? dlsym(library, ENTRIES[i].name) : NULL;
        if (!function) {
            return FAIL(error, NOWHERE,
                        "cannot load the library that reads PDF files (%s); install the package "
                        "libqpdf" QPDF_ABI,
                        dlerror());
        }
        memcpy(ENTRIES[i].member, &function, sizeof function);
    }
    return true;
}
