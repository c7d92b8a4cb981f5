/* A hash that tells whether two runs had the same inputs and options. It guards against mistakes, not forgery. */
#ifndef GX_FINGERPRINT_H
#define GX_FINGERPRINT_H

#include "ogr/read/reader.h"

void gx_hash_bytes(uint64_t *hash, const void *bytes, size_t count);

/* Hashes the options that shape the rows, and what the files that they name hold. The inputs' paths are left out, since
 * machines may mount one file in different places. */
void gx_hash_options(uint64_t *hash, const gx_settings *settings);
/* The size and time of each file of an open input, and what its companions hold. False if its features must be hashed
 * too. */
bool gx_hash_files(uint64_t *hash, const gx_input *input);

/* For a plan: where an input is, and the sizes and times of all the files that it is read from. */
void gx_hash_source(uint64_t *hash, const gx_settings *settings, const gx_input *input);
/* False if other features could lie behind the same hash, as from a pipe. A database is taken on trust. */
bool gx_source_is_known(const gx_input *input);

void gx_hash_fields(uint64_t *hash, const gx_reader *reader, OGRFeatureH feature);

#endif
