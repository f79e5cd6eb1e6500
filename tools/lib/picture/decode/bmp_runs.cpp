// SPDX-License-Identifier: MIT
// Run-length coded BMP. stb_image lacks it, and the libraries that have it would slow every
// start-up, so these rare files go through Netpbm's converter.
#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include <fmt/core.h>

#include "picture/decode/decoder.hpp"

namespace epaper::picture {
namespace {

UniqueFd memory_file(std::span<const std::uint8_t> bytes = {})
{
    UniqueFd file(memfd_create("epaper", MFD_CLOEXEC));
    if (!file || pwrite(file.get(), bytes.data(), bytes.size(), 0) != std::ssize(bytes))
        throw_errno("cannot make a temporary file");
    return file;
}

UniqueFd as_pnm(std::span<const std::uint8_t> bmp)
{
    const UniqueFd input = memory_file(bmp);
    UniqueFd output = memory_file();
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_adddup2(&streams, input.get(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&streams, output.get(), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    std::string name = "bmptopnm";
    const std::array<char*, 2> arguments{name.data(), nullptr};
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, name.c_str(), &streams, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&streams);
    if (error != 0)
        throw Error("a run-length coded BMP needs bmptopnm: install the package netpbm");

    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (status != 0)
        throw Error("the run-length coded BMP file is cut short or corrupt, or skips pixels");
    return output;
}

class RunLengthDecoder : public Decoder {
public:
    explicit RunLengthDecoder(std::span<const std::uint8_t> bmp)
        : input_(fmt::format("/proc/self/fd/{}", as_pnm(bmp).get())), pnm_(open_pnm(input_))
    {
        header_ = pnm_->header();
    }

    const std::uint8_t* next_row() override { return pnm_->next_row(); }

private:
    Input input_;
    std::unique_ptr<Decoder> pnm_;
};

} // namespace

std::unique_ptr<Decoder> open_run_length_bmp(std::span<const std::uint8_t> file)
{
    return std::make_unique<RunLengthDecoder>(file);
}

} // namespace epaper::picture
