#include "ogr/read/decode.h"

#include "ogr/formats/memory_copy.h"
#include "ogr/text/encoding.h"

#include <cpl_string.h>
#include <inttypes.h>

enum { CHUNK_BYTES = 1 << 16, MAX_CHARACTER_BYTES = 8 };

/* XML names its encoding, which the copy no longer has. */
static void blank_declaration(char *text) {
  char *declared = strstr(text, "<?xml"), *end = declared ? strstr(declared, "?>") : NULL;
  char *named = end ? strstr(declared, "encoding") : NULL;
  if (named && named < end) memset(named, ' ', (size_t)(end - named));
}

/* Returns -1, or the place of the first byte that is not in the encoding. */
static int64_t convert(VSILFILE *file, iconv_t converter, gx_memory_copy *copy) {
  char chunk[CHUNK_BYTES];
  int64_t done = 0;
  size_t held = 0;
  for (size_t count; held < MAX_CHARACTER_BYTES && (count = VSIFReadL(chunk + held, 1, sizeof chunk - held, file));) {
    const size_t taken = gx_text_add_converted(&copy->text, converter, chunk, held + count);
    if (!done && copy->text.bytes.count) blank_declaration(copy->text.bytes.at);
    gx_copy_flush(copy);
    held += count - taken;
    memmove(chunk, chunk + taken, held);
    done += (int64_t)taken;
  }
  return held ? done : -1;
}

static geox_status copy_decoded(gx_context *context, gx_in_dataset *dataset, const char *encoding, iconv_t converter) {
  VSILFILE *file = VSIFOpenL(dataset->path, "rb");
  if (!file) return GEOX_OK;
  char name[NAME_MAX + 1];
  CPLStrlcpy(name, gx_ends_with(dataset->path, ".gz") ? CPLGetBasename(dataset->path) : CPLGetFilename(dataset->path),
             sizeof name);
  gx_memory_copy copy = {0};
  gx_copy_start(&copy, dataset, "decoded", name);
  const int64_t stray = convert(file, converter, &copy);
  const bool is_whole = VSIFEofL(file);
  VSIFCloseL(file);
  GX_TRY(gx_copy_finish(context, &copy, dataset, dataset->format->read.companions));
  dataset->is_decoded = true;
  if (stray >= 0)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s: byte %" PRId64 " is not %s (is the file cut short, or the encoding another?)", dataset->name,
                     stray, encoding);
  return is_whole ? GEOX_OK : GX_REFUSE(context, GEOX_ERROR_IO, "%s: cannot be read to its end", dataset->name);
}

geox_status gx_decode_input(gx_context *context, gx_in_dataset *dataset) {
  const gx_read_quirks *quirks = &dataset->format->read;
  const char *named = dataset->options->encoding;
  char start[32];
  const char *wide = quirks->is_text || !*dataset->format->name
                         ? gx_wide_encoding_of(start, gx_read_start(dataset->path, start, sizeof start))
                         : NULL;
  if (!wide && !named) return GEOX_OK;
  iconv_t converter = gx_converter_from(wide ? wide : named);
  if (!converter)
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     GX_OPTION("%sencoding") ": '%s' is unknown; 'iconv -l' lists the names", dataset->option,
                               wide ? wide : named);
  const geox_status status =
      wide || quirks->is_text ? copy_decoded(context, dataset, wide ? wide : named, converter) : GEOX_OK;
  iconv_close(converter);
  return status;
}
