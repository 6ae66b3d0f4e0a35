/* libqpdf's C interface, loaded when a PDF is first read. Linked in, it and the libraries that it
 * brings were a third of every command's start-up, though only `sign` and `verify` use them. */
#pragma once

#include "engine/base/error.h"

#include <qpdf/qpdf-c.h>

/* `libqpdf.init` is `qpdf_init`, and so on. */
#define LIBQPDF_CALLS(CALL)                                                                        \
    CALL(cleanup)                                                                                  \
    CALL(get_error)                                                                                \
    CALL(get_error_code)                                                                           \
    CALL(get_error_message_detail)                                                                 \
    CALL(get_num_pages)                                                                            \
    CALL(get_page_n)                                                                               \
    CALL(get_root)                                                                                 \
    CALL(get_trailer)                                                                              \
    CALL(has_error)                                                                                \
    CALL(init)                                                                                     \
    CALL(is_encrypted)                                                                             \
    CALL(next_warning)                                                                             \
    CALL(oh_append_item)                                                                           \
    CALL(oh_begin_dict_key_iter)                                                                   \
    CALL(oh_dict_more_keys)                                                                        \
    CALL(oh_dict_next_key)                                                                         \
    CALL(oh_get_array_item)                                                                        \
    CALL(oh_get_array_n_items)                                                                     \
    CALL(oh_get_dict)                                                                              \
    CALL(oh_get_generation)                                                                        \
    CALL(oh_get_key)                                                                               \
    CALL(oh_get_object_id)                                                                         \
    CALL(oh_get_stream_data)                                                                       \
    CALL(oh_get_utf8_value)                                                                        \
    CALL(oh_get_value_as_int)                                                                      \
    CALL(oh_get_value_as_number)                                                                   \
    CALL(oh_get_value_as_string)                                                                   \
    CALL(oh_get_value_as_uint)                                                                     \
    CALL(oh_is_array)                                                                              \
    CALL(oh_is_dictionary)                                                                         \
    CALL(oh_is_indirect)                                                                           \
    CALL(oh_is_name_and_equals)                                                                    \
    CALL(oh_is_null)                                                                               \
    CALL(oh_is_stream)                                                                             \
    CALL(oh_is_string)                                                                             \
    CALL(oh_new_array)                                                                             \
    CALL(oh_new_name)                                                                              \
    CALL(oh_new_null)                                                                              \
    CALL(oh_new_unicode_string)                                                                    \
    CALL(oh_parse)                                                                                 \
    CALL(oh_replace_key)                                                                           \
    CALL(oh_unparse)                                                                               \
    CALL(oh_unparse_binary)                                                                        \
    CALL(oh_unparse_resolved)                                                                      \
    CALL(oh_wrap_in_array)                                                                         \
    CALL(push_inherited_attributes_to_page)                                                        \
    CALL(read_memory)                                                                              \
    CALL(set_attempt_recovery)                                                                     \
    CALL(set_suppress_warnings)                                                                    \
    CALL(silence_errors)

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a member */
#define LIBQPDF_MEMBER(name) __typeof__(qpdf_##name) *name;

typedef struct {
    LIBQPDF_CALLS(LIBQPDF_MEMBER)
} Libqpdf;

extern Libqpdf libqpdf;

/* Must succeed before any of them is called. */
bool libqpdf_load(Error *error);
