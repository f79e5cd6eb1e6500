// SPDX-License-Identifier: MIT
#include <array>
#include <cstdio>
#include <mutex>

#include "core/text.hpp"
#include "picture/decode/decoder.hpp"

// Last, since it defines macros with everyday names.
#include <netpbm/pam.h>

namespace epaper::picture {
namespace {

// libnetpbm keeps its error handling in globals, so calls into it take turns.
std::mutex netpbm_turn;
std::array<char, 200> netpbm_complaint;

void keep_complaint(const char* message)
{
    std::snprintf(netpbm_complaint.data(), netpbm_complaint.size(), "%s", message);
}

struct CloseStream {
    void operator()(std::FILE* stream) const { std::fclose(stream); }
};

struct FreeRow {
    void operator()(tuple* row) const { pnm_freepamrow(row); }
};

class PnmDecoder : public Decoder {
public:
    explicit PnmDecoder(Input& input) : input_(input), owes_newline_(input.head()[1] <= '3')
    {
        stream_.reset(fopencookie(this, "r", {.read = on_read}));
        if (!stream_)
            throw std::bad_alloc();
        guarded([this] { pnm_readpaminit(stream_.get(), &pam_, PAM_STRUCT_SIZE(tuple_type)); });
        header_.size = checked_size(pam_.width, pam_.height);
        if (pam_.depth > 4 || std::string_view(pam_.tuple_type).starts_with("CMYK"))
            throw Error("PAM files that are not grey or RGB are not supported");
        header_.channels = static_cast<Channels>(pam_.depth - 1);
        header_.sixteen_bits = pam_.maxval != 255;
        row_.resize(header_.row_bytes());
        guarded([this] { tuples_.reset(pnm_allocpamrow(&pam_)); });
    }

    const std::uint8_t* next_row() override
    {
        guarded([this] { pnm_readpamrow(&pam_, tuples_.get()); });
        std::uint8_t* out = row_.data();
        for (const sample* pixel : std::span(tuples_.get(), pam_.width)) {
            for (sample value : std::span(pixel, pam_.depth)) {
                if (header_.sixteen_bits) {
                    value = (value * 65535 + pam_.maxval / 2) / pam_.maxval;
                    *out++ = static_cast<std::uint8_t>(value >> 8);
                }
                *out++ = static_cast<std::uint8_t>(value);
            }
        }
        return row_.data();
    }

private:
    static ssize_t on_read(void* cookie, char* out, std::size_t size)
    {
        auto& self = *static_cast<PnmDecoder*>(cookie);
        std::size_t count = self.input_.read(out, size);
        // libnetpbm wants a space after the last number of a text file, which editors may omit.
        if (count < size && std::exchange(self.owes_newline_, false))
            out[count++] = '\n';
        return static_cast<ssize_t>(count);
    }

    template <typename Calls>
    void guarded(Calls calls)
    {
        const std::lock_guard turn(netpbm_turn);
        std::jmp_buf escape;
        std::jmp_buf* previous = nullptr;
        pm_setusererrormsgfn(keep_complaint);
        pm_setjmpbufsave(&escape, &previous);
        const bool succeeded = survives(escape, calls);
        pm_setjmpbuf(previous);
        pm_setusererrormsgfn(nullptr);
        if (succeeded)
            return;
        const std::string_view complaint = netpbm_complaint.data();
        if (std::feof(stream_.get()) != 0)
            input_.fail("PNM", complaint);
        throw_corrupt("PNM", trim(complaint.substr(0, complaint.find('\n'))));
    }

    Input& input_;
    bool owes_newline_;
    std::unique_ptr<std::FILE, CloseStream> stream_;
    pam pam_{};
    std::unique_ptr<tuple, FreeRow> tuples_;
    std::vector<std::uint8_t> row_;
};

} // namespace

std::unique_ptr<Decoder> open_pnm(Input& input)
{
    return std::make_unique<PnmDecoder>(input);
}

} // namespace epaper::picture
