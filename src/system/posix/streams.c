/* Streams on POSIX systems. */
#include "system/streams.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

bool gx_is_terminal(FILE *stream) { return isatty(fileno(stream)); }

bool gx_is_live_stream(FILE *stream) {
  struct stat file;
  return fstat(fileno(stream), &file) == 0 && !S_ISREG(file.st_mode);
}

bool gx_has_lost_reader(FILE *stream) {
  struct pollfd output = {.fd = fileno(stream)};
  return poll(&output, 1, 0) == 1 && (output.revents & POLLERR);
}

FILE *gx_open_pipe(const char *path) {
  const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  FILE *pipe = descriptor < 0 ? NULL : fdopen(descriptor, "r");
  if (!pipe && descriptor >= 0) close(descriptor);
  return pipe;
}

/* Whether the host program has read ahead in a stream. */
static bool has_buffered(const FILE *stream) {
#ifdef __GLIBC__
  return stream->_IO_read_ptr < stream->_IO_read_end;
#else
  (void)stream;
  return false;
#endif
}

gx_pipe_state gx_read_pipe(FILE *pipe, char *buffer, size_t room, double seconds, size_t *count) {
  for (*count = 0; *count < room && has_buffered(pipe);) buffer[(*count)++] = (char)getc(pipe);
  const int ready = *count ? 0 : poll(&(struct pollfd){fileno(pipe), POLLIN, 0}, 1, (int)(seconds * 1000));
  if (!ready) return GX_PIPE_OPEN;
  const ssize_t taken = ready < 0 ? -1 : read(fileno(pipe), buffer, room);
  if (taken < 0) return errno == EINTR || errno == EAGAIN ? GX_PIPE_OPEN : GX_PIPE_FAILED;
  *count = (size_t)taken;
  return taken ? GX_PIPE_OPEN : GX_PIPE_ENDED;
}

FILE *gx_open_scratch(size_t bytes) { return fmemopen(NULL, bytes + 1, "w+"); }

bool gx_write_unlocked(FILE *stream, const void *bytes, size_t count) {
#ifdef __GLIBC__
  return fwrite_unlocked(bytes, 1, count, stream) == count;
#else
  return fwrite(bytes, 1, count, stream) == count;
#endif
}
