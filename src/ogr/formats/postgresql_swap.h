/* Replacing a PostgreSQL table: the old one is readable until the commit, and its grants pass to the new one. */
#ifndef GX_POSTGRESQL_SWAP_H
#define GX_POSTGRESQL_SWAP_H

#include "ogr/formats/format.h"

extern const gx_server gx_postgresql_server;

#endif
