#include "ogr/settings/settings.h"

#include "base/array.h"

int gx_edge_model_named(const char *text) {
  for (int i = 0; GX_EDGE_MODELS[i]; i++)
    if (strcmp(text, GX_EDGE_MODELS[i]) == 0) return i;
  return -1;
}

typedef struct {
  size_t in_job, in_settings, size;
} public_member;

/* NOLINTBEGIN(bugprone-macro-parentheses,bugprone-sizeof-expression): these name members, some of them pointers */
#define MOVED(in_job, in_settings)                                                                                     \
  { offsetof(geox_job, in_job), offsetof(gx_settings, in_settings), sizeof(((geox_job *)0)->in_job) }
#define SAME(member) MOVED(member, member)
#define OF_INPUTS(member) SAME(input.member), SAME(other.member)
#define OF_PAIR(pair, member) MOVED(pair[0], input.member), MOVED(pair[1], other.member)

/* Frozen, as geox_job is. */
static const public_member PUBLIC_MEMBERS[] = {OF_INPUTS(path),
                                               OF_INPUTS(layer),
                                               OF_INPUTS(where),
                                               OF_INPUTS(fields),
                                               OF_INPUTS(crs),
                                               OF_INPUTS(open_options),
                                               OF_INPUTS(split_path),
                                               OF_INPUTS(encoding),
                                               OF_INPUTS(edges),
                                               OF_INPUTS(sql),
                                               OF_INPUTS(dialect),
                                               OF_INPUTS(track),
                                               OF_INPUTS(time),
                                               OF_INPUTS(values),
                                               OF_PAIR(break_after, break_after),
                                               OF_PAIR(break_beyond, break_beyond),
                                               OF_PAIR(tables, table),
                                               SAME(output),
                                               SAME(search),
                                               SAME(radius),
                                               SAME(flattening),
                                               SAME(same),
                                               SAME(differ),
                                               SAME(map_path),
                                               SAME(summary_path),
                                               SAME(shard),
                                               SAME(shard_count),
                                               SAME(flags),
                                               SAME(stream),
                                               SAME(warn),
                                               SAME(progress),
                                               SAME(user),
                                               SAME(spell),
                                               SAME(tolerance),
                                               SAME(overlaps_path),
                                               SAME(inside_path),
                                               SAME(max_dt),
                                               SAME(plan_path),
                                               SAME(receive)};
/* NOLINTEND(bugprone-macro-parentheses,bugprone-sizeof-expression) */

gx_settings gx_settings_of(const geox_job *job) {
  gx_settings settings = job->storage && job->storage->settings ? *job->storage->settings : (gx_settings){0};
  for (const public_member *member = PUBLIC_MEMBERS; member < PUBLIC_MEMBERS + GX_COUNT(PUBLIC_MEMBERS); member++)
    memcpy((char *)&settings + member->in_settings, (const char *)job + member->in_job, member->size);
  return settings;
}

void gx_settings_publish(const gx_settings *settings, geox_job *job) {
  for (const public_member *member = PUBLIC_MEMBERS; member < PUBLIC_MEMBERS + GX_COUNT(PUBLIC_MEMBERS); member++)
    memcpy((char *)job + member->in_job, (const char *)settings + member->in_settings, member->size);
}

bool gx_is_public_setting(size_t offset) {
  for (const public_member *member = PUBLIC_MEMBERS; member < PUBLIC_MEMBERS + GX_COUNT(PUBLIC_MEMBERS); member++)
    if (offset >= member->in_settings && offset < member->in_settings + member->size) return true;
  return false;
}
