// SPDX-License-Identifier: MIT
// HEIC and AVIF, through libheif's converter.
#include <fcntl.h>

#include <cstdlib>

#include "picture/decode/program.hpp"

namespace epaper::picture {
namespace {

namespace fs = std::filesystem;

/// The converter chooses its outputs' names, so it needs a folder.
class TemporaryFolder {
public:
    TemporaryFolder()
    {
        std::error_code error;
        const fs::path parent = fs::temp_directory_path(error);
        std::string name = (error ? "/tmp" : parent) / "epaper-XXXXXX";
        if (mkdtemp(name.data()) == nullptr)
            throw_errno("cannot make a temporary folder");
        path_ = name;
    }
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder()
    {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }

    fs::path operator/(const std::string& name) const { return path_ / name; }

private:
    fs::path path_;
};

/// A camera's picture takes many times as long by way of PNG. Only a drawing or transparency
/// needs that.
bool needs_png(std::string_view head, const UniqueFd& file)
{
    constexpr std::uint64_t smallest_photograph = 200'000;
    return size_of(file) < smallest_photograph || head.find("hevc:2015:auxid:1") != head.npos ||
           head.find("auxiliary:alpha") != head.npos;
}

class HeifDecoder : public RelayDecoder {
public:
    HeifDecoder(Input& input, std::string_view format)
    {
        const UniqueFd file = input.as_file();
        const std::string suffix = needs_png(input.head(), file) ? ".png" : ".jpg";
        const TemporaryFolder folder;
        run({"heif-convert", "libheif-examples", format},
            {"-q", "98", "/proc/self/fd/0", folder / ("out" + suffix)}, file);
        // Where there are several pictures, they are numbered.
        for (const char* stem : {"out", "out-1"}) {
            if (UniqueFd output{open((folder / (stem + suffix)).c_str(), O_RDONLY | O_CLOEXEC)}) {
                relay(std::move(output));
                header_.orientation = 1; // libheif has turned it, whatever its EXIF still says.
                return;
            }
        }
        throw_corrupt(format, "no picture in it");
    }
};

} // namespace

std::unique_ptr<Decoder> open_heic(Input& input)
{
    return std::make_unique<HeifDecoder>(input, "HEIC");
}

std::unique_ptr<Decoder> open_avif(Input& input)
{
    return std::make_unique<HeifDecoder>(input, "AVIF");
}

} // namespace epaper::picture
