/* The fields of the points, one row each. */
#ifndef GX_POINT_FIELDS_H
#define GX_POINT_FIELDS_H

#include "ogr/common/context.h"

/* All that a row's fields are taken from. */
typedef struct {
  geox_row row;
  geox_point placed; /* in the layer's CRS: x as lon, and y as lat */
} gx_point_values;

typedef enum {
  GX_REAL,       /* NaN is null */
  GX_DIFFERENCE, /* A's real less B's */
  GX_INTEGER,    /* of 32 bits */
  GX_KIND,
  GX_FEATURE /* a record, written as its feature's id */
} gx_field_type;

typedef enum { GX_ALWAYS, GX_WITHOUT_GEOMETRY, GX_WITH_Z, GX_WITH_M, GX_CONDITIONS } gx_field_condition;

typedef struct {
  const char *name;
  gx_field_type type;
  gx_field_condition when;
  size_t offset; /* of the value in gx_point_values; for a difference, of A's */
} gx_point_field;

#define GX_AT(member) offsetof(gx_point_values, member)

/* Version 1 of the output fields. Later versions may add fields, and never rename or retype these. */
static const gx_point_field GX_POINT_FIELDS[] = {
    {"x", GX_REAL, GX_WITHOUT_GEOMETRY, GX_AT(placed.lon)},
    {"y", GX_REAL, GX_WITHOUT_GEOMETRY, GX_AT(placed.lat)},
    {"kind", GX_KIND, GX_ALWAYS, GX_AT(row.kind)},
    {"fid_a", GX_FEATURE, GX_ALWAYS, GX_AT(row.a.feature)},
    {"fid_b", GX_FEATURE, GX_ALWAYS, GX_AT(row.b.feature)},
    {"part_a", GX_INTEGER, GX_ALWAYS, GX_AT(row.a.part)},
    {"part_b", GX_INTEGER, GX_ALWAYS, GX_AT(row.b.part)},
    {"edge_a", GX_INTEGER, GX_ALWAYS, GX_AT(row.a.edge)},
    {"edge_b", GX_INTEGER, GX_ALWAYS, GX_AT(row.b.edge)},
    {"dist_a", GX_REAL, GX_ALWAYS, GX_AT(row.a.distance)},
    {"dist_b", GX_REAL, GX_ALWAYS, GX_AT(row.b.distance)},
    {"azi_a", GX_REAL, GX_ALWAYS, GX_AT(row.a.azi)},
    {"azi_b", GX_REAL, GX_ALWAYS, GX_AT(row.b.azi)},
    {"angle", GX_REAL, GX_ALWAYS, GX_AT(row.angle)},
    {"overlap_m", GX_REAL, GX_ALWAYS, GX_AT(row.overlap)},
    {"gap_m", GX_REAL, GX_ALWAYS, GX_AT(row.gap)},
    {"z_a", GX_REAL, GX_WITH_Z, GX_AT(row.a.z)},
    {"z_b", GX_REAL, GX_WITH_Z, GX_AT(row.b.z)},
    {"dz", GX_DIFFERENCE, GX_WITH_Z, GX_AT(row.a.z)},
    {"m_a", GX_REAL, GX_WITH_M, GX_AT(row.a.m)},
    {"m_b", GX_REAL, GX_WITH_M, GX_AT(row.b.m)},
    {"dm", GX_DIFFERENCE, GX_WITH_M, GX_AT(row.a.m)},
};

static inline bool gx_is_field_of_b(const gx_point_field *field) {
  return field->offset >= GX_AT(row.b) && field->offset < GX_AT(row.b) + sizeof(geox_position);
}

/* For a real, a difference or an integer. */
static inline double gx_field_number(const gx_point_field *field, const gx_point_values *values) {
  const char *value = (const char *)values + field->offset;
  if (field->type == GX_INTEGER) return *(const int32_t *)value;
  const double real = *(const double *)value;
  return field->type == GX_REAL ? real : real - *(const double *)(value + (GX_AT(row.b) - GX_AT(row.a)));
}

#endif
