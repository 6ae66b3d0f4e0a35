#include "reports/archive/identity.h"

#include "engine/base/calendar.h"

#include <math.h>
#include <openssl/decoder.h>
#include <openssl/pkcs12.h>
#include <openssl/provider.h>

enum { MOST_KEY_BYTES = 1 << 20, LONGEST_PASSWORD = 1024, LEAST_SECURITY_BITS = 112 };

typedef struct {
    const IdentityFiles *files;
    Source file;
    Error *error;
    bool was_asked, is_known;
    char password[LONGEST_PASSWORD];
} Secret;

static bool know_password(Secret *secret)
{
    if (!secret->was_asked) {
        secret->was_asked = true;
        secret->is_known = secret->files->ask_password(secret->file.path, secret->password,
                                                       sizeof secret->password, secret->error);
    }
    return secret->is_known;
}

static int give_password(char *out, int size, int is_writing, void *context)
{
    Secret *secret = context;
    (void)is_writing;
    int length = know_password(secret) ? snprintf(out, (size_t)size, "%s", secret->password) : -1;
    return length < size ? length : -1;
}

static bool refuse_password(const Secret *secret)
{
    return secret->is_known &&
           FAIL(secret->error, (Place){secret->file.path, 0}, "the password is wrong; try again");
}

static void free_key(void *key)
{
    EVP_PKEY_free(key);
}

static bool read_key(Arena *arena, Secret *secret, Identity *identity)
{
    OSSL_DECODER_CTX *decoder = OSSL_DECODER_CTX_new_for_pkey(&identity->key, NULL, NULL, NULL,
                                                              EVP_PKEY_KEYPAIR, NULL, NULL);
    BIO *in = BIO_new_mem_buf(secret->file.memory, (int)secret->file.size);
    OSSL_DECODER_CTX_set_pem_password_cb(decoder, give_password, secret);
    /* Parameters or a certificate may come first. */
    for (long left = -1;
         !identity->key && !secret->was_asked && BIO_pending(in) && BIO_pending(in) != left;) {
        left = BIO_pending(in);
        OSSL_DECODER_from_bio(decoder, in);
    }
    OSSL_DECODER_CTX_free(decoder);
    BIO_free(in);
    if (!identity->key) {
        return secret->was_asked ? refuse_password(secret)
                                 : FAIL(secret->error, (Place){secret->file.path, 0},
                                        "this file holds no private key; name one in PEM or DER "
                                        "form, or use --p12");
    }
    arena_defer(arena, free_key, identity->key);
    identity->chain = cms_certificates(arena, secret->files->certificate, secret->error);
    identity->certificate = sk_X509_value(identity->chain, 0);
    for (int i = 0; i < sk_X509_num(identity->chain); i++) {
        if (X509_check_private_key(sk_X509_value(identity->chain, i), identity->key) == 1) {
            identity->certificate = sk_X509_value(identity->chain, i);
            break;
        }
    }
    return identity->chain != NULL;
}

static void free_bundle(void *argument)
{
    Identity *identity = argument;
    EVP_PKEY_free(identity->key);
    X509_free(identity->certificate);
    sk_X509_pop_free(identity->chain, X509_free);
}

/* Windows still exports with ciphers that OpenSSL 3 keeps apart. */
static bool unpack(PKCS12 *bundle, const char *password, Identity *identity)
{
    OSSL_PROVIDER *legacy = OSSL_PROVIDER_try_load(NULL, "legacy", 1);
    bool good = PKCS12_parse(bundle, password, &identity->key, &identity->certificate,
                             &identity->chain) == 1;
    if (legacy) {
        OSSL_PROVIDER_unload(legacy);
    }
    return good;
}

static bool read_bundle(Arena *arena, Secret *secret, Identity *identity)
{
    Place place = {secret->file.path, 0};
    const unsigned char *der = (const unsigned char *)secret->file.memory;
    PKCS12 *bundle = d2i_PKCS12(NULL, &der, (long)secret->file.size);
    if (!bundle) {
        return FAIL(secret->error, place,
                    "this is not a PKCS #12 file; name a .p12 or .pfx file, or use --key and "
                    "--certificate");
    }
    bool good = unpack(bundle, "", identity) ||
                (know_password(secret) && unpack(bundle, secret->password, identity)) ||
                refuse_password(secret);
    PKCS12_free(bundle);
    if (good) {
        arena_defer(arena, free_bundle, arena_copy(arena, identity, sizeof *identity));
    }
    return good && ((identity->key && identity->certificate) ||
                    FAIL(secret->error, place,
                         "this file lacks a private key or its certificate; export both again"));
}

static double time_of(const ASN1_TIME *time)
{
    struct tm parts;
    return ASN1_TIME_to_tm(time, &parts) ? (double)timegm(&parts) : NAN;
}

static bool check(Arena *arena, const Identity *identity, Place place, double now, Error *error)
{
    X509 *certificate = identity->certificate;
    double first = time_of(X509_get0_notBefore(certificate));
    double last = time_of(X509_get0_notAfter(certificate));
    if (X509_check_private_key(certificate, identity->key) != 1) {
        return FAIL(error, place,
                    "this certificate does not match the key; name the one that was issued for it");
    }
    if (!(EVP_PKEY_is_a(identity->key, "RSA") || EVP_PKEY_is_a(identity->key, "EC")) ||
        EVP_PKEY_get_security_bits(identity->key) < LEAST_SECURITY_BITS) {
        return FAIL(error, place,
                    "its key is too weak, or of a kind that PDF viewers cannot check; use RSA with "
                    "2048 bits or more, or P-256");
    }
    if (isnan(first + last)) {
        return FAIL(error, place,
                    "the certificate's dates cannot be read; ask its issuer for a new one");
    }
    if (now > last) {
        return FAIL(error, place, "the certificate expired on %s; ask its issuer for a new one",
                    timestamp_text(arena, last));
    }
    if (now < first) {
        return FAIL(error, place,
                    "the certificate is not valid before %s; check this computer's clock, or wait",
                    timestamp_text(arena, first));
    }
    return cms_may_sign(certificate) || FAIL(error, place,
                                             "the certificate's key usage allows no signatures; "
                                             "ask its issuer for one that does");
}

bool identity_load(Arena *arena, const IdentityFiles *files, double now, Identity *identity,
                   Error *error)
{
    Secret secret = {files, .error = error};
    *identity = (Identity){0};
    if (!source_load(arena, &(Source){.path = files->p12 ? files->p12 : files->key}, MOST_KEY_BYTES,
                     &secret.file, error)) {
        return false;
    }
    bool is_read = (files->p12 ? read_bundle : read_key)(arena, &secret, identity);
    OPENSSL_cleanse(secret.password, sizeof secret.password);
    OPENSSL_cleanse((char *)secret.file.memory, secret.file.size);
    return is_read && check(arena, identity,
                            (Place){files->p12 ? files->p12 : files->certificate, 0}, now, error);
}
