/* A file, of any kind that GDAL can read, a byte at a time. */
#ifndef GX_BYTE_READER_H
#define GX_BYTE_READER_H

#include <cpl_vsi.h>
#include <stdio.h>

/* Set file, and zero the rest. */
typedef struct {
  VSILFILE *file;
  size_t next, count;
  unsigned char buffer[1 << 15];
} gx_byte_reader;

static inline int gx_peek_byte(gx_byte_reader *reader) {
  if (reader->next == reader->count) {
    reader->count = VSIFReadL(reader->buffer, 1, sizeof reader->buffer, reader->file);
    reader->next = 0;
  }
  return reader->count ? reader->buffer[reader->next] : EOF;
}

static inline int gx_take_byte(gx_byte_reader *reader) {
  const int byte = gx_peek_byte(reader);
  reader->next += byte != EOF;
  return byte;
}

#endif
