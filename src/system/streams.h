/* Open streams: terminals, pipes and texts. What fails sets errno. */
#ifndef GX_STREAMS_H
#define GX_STREAMS_H

#include <stdbool.h>
#include <stdio.h>

bool gx_is_terminal(FILE *stream);
/* True for anything but a plain file, so that a person or a program may be waiting at its other end. */
bool gx_is_live_stream(FILE *stream);
/* True for a pipe whose reader has gone. */
bool gx_has_lost_reader(FILE *stream);

/* Opens a named pipe for gx_read_pipe, without waiting for a writer. */
FILE *gx_open_pipe(const char *path);

typedef enum { GX_PIPE_OPEN, GX_PIPE_ENDED, GX_PIPE_FAILED } gx_pipe_state;

/* Reads what has arrived, which may be nothing, after waiting up to `seconds` for some. */
gx_pipe_state gx_read_pipe(FILE *pipe, char *buffer, size_t room, double seconds, size_t *count);

/* A scratch stream to write and then read, of up to this many bytes. */
FILE *gx_open_scratch(size_t bytes);

/* As fwrite, but faster, for a stream that only one thread uses. */
bool gx_write_unlocked(FILE *stream, const void *bytes, size_t count);

#endif
