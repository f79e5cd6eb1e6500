// SPDX-License-Identifier: MIT
#include <algorithm>
#include <atomic>
#include <future>
#include <map>
#include <mutex>
#include <set>
#include <thread>

#include <fmt/core.h>
#include <unistd.h>

#include "common_options.hpp"
#include "core/file.hpp"
#include "epaper/error.hpp"
#include "epaper/ink_png.hpp"
#include "epaper/picture_export.hpp"
#include "picture_options.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

enum class Format { png, preview, planes, c };

struct Arguments {
    std::vector<std::string> files;
    const Panel* panel = nullptr;
    std::string output;
    Format format = Format::png;
    PictureOptions picture;
    std::optional<int> jobs;
    bool quiet = false;
};

struct Job {
    fs::path input;
    fs::path output;
};

std::vector<std::uint8_t> encode(const InkImage& image, const Job& job, const Arguments& arguments)
{
    const Panel& panel = *arguments.panel;
    if (arguments.format == Format::png)
        return encode_png(image, panel.accent);
    if (arguments.format == Format::preview)
        return encode_preview(image, panel, arguments.picture);
    if (arguments.format == Format::c) {
        const fs::path& named_after = job.output == "-" ? job.input : job.output;
        const std::string text = encode_c(image, panel, named_after.stem().string());
        return {text.begin(), text.end()};
    }
    std::vector<std::uint8_t> bytes;
    for (const std::vector<std::uint8_t>& plane : pack_planes(image, panel))
        bytes.insert(bytes.end(), plane.begin(), plane.end());
    return bytes;
}

void convert(const Job& job, const Arguments& arguments, bool make_folder)
{
    const Panel& panel = *arguments.panel;
    const InkImage image = convert_picture(job.input, panel, panel.size, arguments.picture);
    if (std::error_code error;
        make_folder && !fs::create_directories(arguments.output, error) && error)
        throw Error(fmt::format("{}: {}", arguments.output, error.message()));
    write_file(job.output, encode(image, job, arguments));
}

std::vector<Job> jobs_for_folder(const Arguments& arguments)
{
    std::error_code absent;
    const fs::path folder = arguments.output;
    if (folder == "-" || (folder.has_extension() && !fs::is_directory(folder, absent)) ||
        (fs::exists(folder, absent) && !fs::is_directory(folder, absent)))
        throw UsageError("with several pictures, -o must name a folder, such as out/");
    constexpr std::array extensions{".png", ".png", ".bin", ".c"};
    std::vector<Job> jobs;
    std::map<fs::path, fs::path> sources;
    for (const fs::path input : arguments.files) {
        fs::path output = folder / (input == "-" ? "stdin" : input.stem());
        output += extensions.at(static_cast<std::size_t>(arguments.format));
        if (const auto [first, fresh] = sources.emplace(output, input); !fresh)
            throw UsageError(fmt::format("{} and {} would both become {}", first->second.string(),
                                         input.string(), output.string()));
        jobs.push_back({input, output});
    }
    return jobs;
}

void refuse_to_replace_inputs(const std::vector<Job>& jobs)
{
    std::error_code absent;
    std::set<fs::path> inputs;
    for (const Job& job : jobs)
        if (job.input != "-" && fs::is_regular_file(job.input, absent))
            inputs.insert(fs::canonical(job.input, absent));
    for (const Job& job : jobs)
        if (job.output != "-" && inputs.contains(fs::canonical(job.output, absent)))
            throw UsageError(fmt::format("{} is an input, and would be lost; choose another output",
                                         job.output.string()));
}

/// A picture that fails does not stop the others.
class Batch {
public:
    Batch(const std::vector<Job>& jobs, const Arguments& arguments)
        : jobs_(jobs), arguments_(arguments)
    {
    }

    void run()
    {
        const int threads = arguments_.jobs.value_or(std::thread::hardware_concurrency());
        std::vector<std::future<void>> helpers;
        for (int i = 1; i < std::min<std::int64_t>(threads, std::ssize(jobs_)); ++i)
            helpers.push_back(std::async(std::launch::async, [this] { work(); }));
        work();
        for (std::future<void>& helper : helpers)
            helper.get();
        if (failed_ > 0)
            throw Error(fmt::format("{} of {} pictures failed", failed_, jobs_.size()));
    }

private:
    void work()
    {
        for (std::size_t index = next_++; index < jobs_.size(); index = next_++) {
            try {
                convert(jobs_[index], arguments_, true);
                report(jobs_[index].output.string(), false);
            } catch (const UsageError&) {
                throw;
            } catch (const Error& error) {
                report(error.what(), true);
            }
        }
    }

    void report(std::string_view outcome, bool failure)
    {
        const std::lock_guard lock(reporting_);
        ++done_;
        failed_ += failure ? 1 : 0;
        if (failure || !arguments_.quiet)
            fmt::print(stderr, "[{}/{}] {}{}\n", done_, jobs_.size(), failure ? "failed: " : "",
                       outcome);
    }

    const std::vector<Job>& jobs_;
    const Arguments& arguments_;
    std::atomic<std::size_t> next_ = 0;
    std::mutex reporting_;
    int done_ = 0;
    int failed_ = 0;
};

int run(const Arguments& arguments)
{
    if (arguments.jobs.value_or(1) < 1)
        throw UsageError("--jobs must be 1 or more");
    if (arguments.output.empty())
        throw UsageError("-o needs a name");
    if (arguments.output == "-" && arguments.format != Format::c && isatty(STDOUT_FILENO) != 0)
        throw UsageError("standard output is a terminal; redirect it, or give -o a file");
    std::error_code absent;
    const bool to_folder = arguments.files.size() > 1 || arguments.output.ends_with('/') ||
                           (arguments.output != "-" && fs::is_directory(arguments.output, absent));
    const std::vector<Job> jobs = to_folder
                                      ? jobs_for_folder(arguments)
                                      : std::vector<Job>{{arguments.files[0], arguments.output}};
    refuse_to_replace_inputs(jobs);
    if (jobs.size() == 1)
        convert(jobs[0], arguments, to_folder);
    else
        Batch(jobs, arguments).run();
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details =
        "Converts just as 'epaper show' does, and needs no panel. It reads PNG, JPEG, WebP, GIF, "
        "BMP and PNM.\n\n"
        "The format png holds only black, white and the accent, and 'epaper show' shows it "
        "unchanged; preview has the colours of the real inks; planes is what the controller takes "
        "into its RAM, and c is the same as source code.";
    command.examples = {
        "epaper convert photo.jpg --panel hink-e037a39 --format preview -o preview.png",
        "epaper convert logo.png --panel hink-e0154a79 --format c -o logo.c",
        "epaper convert holiday/*.jpg --panel hink-e075a12 --fit cover --dither best -o frame/"};
    command.positional("FILE", arguments.files, "Pictures; - is standard input");
    add_panel_option(command, arguments.panel).required();
    command
        .option("-o,--output", "PATH", arguments.output,
                "A file, - for standard output, or a folder for several pictures")
        .required();
    command.choice("--format", arguments.format,
                   {{"png", Format::png},
                    {"preview", Format::preview},
                    {"planes", Format::planes},
                    {"c", Format::c}},
                   "What to write (default: png)");
    add_picture_options(command, arguments.picture);
    command.option("-j,--jobs", "N", arguments.jobs,
                   "Pictures to convert at once (default: one for each core)");
    command.flag("-q,--quiet", arguments.quiet, "Report only failures");
    command.run = [&arguments] { return run(arguments); };
}

const Subcommand registered{"convert", "Convert pictures to a panel's inks", define};

} // namespace
} // namespace epaper::cli
