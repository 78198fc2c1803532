#define ZLIB_CONST
#include <zlib.h>

#include "formats/engine/zlib_memory.h"
#include "host/codecs/codings.h"

namespace rf {
namespace {

// Adding 16 asks for gzip's header and checksum in place of zlib's.
constexpr int kGzipWindowBits = MAX_WBITS + 16;
constexpr int kMemoryLevel = 8;
// On meshes, the default of 6 takes far longer and saves little.
constexpr int kLevel = 4;

// A zlib stream between a source and a sink.
struct Pump {
  explicit Pump(Workspace& workspace) : room(workspace, workspace.frame_words() * sizeof(Word), "gzip") {
    lease_from(workspace, stream);
  }

  // One call of `inflate` or `deflate`, whose result it returns.
  int step(int (*code)(z_streamp, int), int flush, ByteSource& source, const ByteSink& sink) {
    const std::string_view bytes = source.peek();
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());
    stream.next_out = reinterpret_cast<Bytef*>(room.data());
    stream.avail_out = static_cast<uInt>(room.size());
    const int result = code(&stream, flush);
    source.skip(bytes.size() - stream.avail_in);
    sink({room.data(), room.size() - stream.avail_out});
    return result;
  }

  z_stream stream{};
  Buffer<char> room;
};

}  // namespace

bool is_gzip(std::string_view head) { return head.starts_with("\x1F\x8B"); }

void decode_gzip(Workspace& workspace, ByteSource& source, const ByteSink& sink) {
  Pump pump(workspace);
  if (inflateInit2(&pump.stream, kGzipWindowBits) != Z_OK) (void)workspace.out_of_memory(0, "gzip");
  while (is_gzip(source.peek(kSignatureBytes))) {
    int result = inflateReset(&pump.stream);
    while (result == Z_OK && workspace.poll()) result = pump.step(inflate, Z_NO_FLUSH, source, sink);
    if (result == Z_BUF_ERROR) source.reject("the gzip data is cut off");
    if (result != Z_STREAM_END) {
      source.reject("the gzip data is damaged: ", pump.stream.msg != nullptr ? pump.stream.msg : "no detail");
    }
  }
  inflateEnd(&pump.stream);
  // Like gzip, this overlooks the zeros that pad a file to whole blocks.
  source.copy_to([&](std::string_view rest) {
    if (rest.find_first_not_of('\0') != std::string_view::npos)
      source.reject("the gzip data is damaged: other bytes follow its end");
  });
}

void encode_gzip(Workspace& workspace, ByteSource& source, const ByteSink& sink) {
  Pump pump(workspace);
  int result =
      deflateInit2(&pump.stream, kLevel, Z_DEFLATED, kGzipWindowBits, kMemoryLevel, Z_DEFAULT_STRATEGY);
  while (result == Z_OK && workspace.ok()) {
    result = pump.step(deflate, source.peek().empty() ? Z_FINISH : Z_NO_FLUSH, source, sink);
  }
  if (result != Z_STREAM_END)
    (void)workspace.fail(Code::io_fault, source.path(), ": cannot compress: ", zError(result));
  deflateEnd(&pump.stream);
}

}  // namespace rf
