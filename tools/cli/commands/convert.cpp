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
#include "notes.hpp"
#include "output_format.hpp"
#include "picture_folder.hpp"
#include "picture_options.hpp"
#include "status_line.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

enum class Format { png, preview, planes, c, decisions };

struct Arguments {
    std::vector<std::string> files;
    const Panel* panel = nullptr;
    std::string output;
    std::optional<Format> format;
    int mounting = 0;
    PictureOptions picture;
    std::string inks_file;
    std::optional<int> jobs;
    bool recursive = false;
    bool quiet = false;
};

struct Job {
    fs::path input;
    fs::path output;
    Format format = Format::png;
};

bool is_folder(const fs::path& path)
{
    std::error_code absent;
    return path != "-" && fs::is_directory(path, absent);
}

/// As the driver lays a client's picture on glass that is mounted so far counter-clockwise.
InkImage as_on_glass(InkImage image, int mounting)
{
    for (; mounting > 0; mounting -= 90) {
        InkImage turned({image.height(), image.width()});
        for (int y = 0; y < image.height(); ++y)
            for (int x = 0; x < image.width(); ++x)
                turned.at(image.height() - 1 - y, x) = image.at(x, y);
        image = std::move(turned);
    }
    return image;
}

std::vector<std::uint8_t> encode(const InkImage& image, const Job& job, const Arguments& arguments)
{
    const Panel& panel = *arguments.panel;
    if (job.format == Format::png)
        return encode_png(image, ink_list(panel, arguments.picture));
    if (job.format == Format::preview)
        return encode_preview(image, panel, arguments.picture);
    if (job.format == Format::c) {
        const fs::path& named_after = job.output == "-" ? job.input : job.output;
        const std::string text = encode_c(as_on_glass(image, arguments.mounting), panel,
                                          named_after.stem().string(), arguments.picture);
        return {text.begin(), text.end()};
    }
    std::vector<std::uint8_t> bytes;
    for (const std::vector<std::uint8_t>& plane :
         pack_planes(as_on_glass(image, arguments.mounting), panel, arguments.picture))
        bytes.insert(bytes.end(), plane.begin(), plane.end());
    return bytes;
}

void convert(const Job& job, const Arguments& arguments, bool make_folder,
             const PictureProgress& progress = {})
{
    const Panel& panel = *arguments.panel;
    const Size size =
        arguments.mounting % 180 == 0 ? panel.size : Size{panel.size.height, panel.size.width};
    const std::vector<std::uint8_t> bytes =
        job.format == Format::decisions
            ? encode_decisions(job.input, panel, size, arguments.picture)
            : encode(convert_picture(job.input, panel, size, arguments.picture, progress), job,
                     arguments);
    const fs::path folder = job.output.parent_path();
    if (std::error_code error; make_folder && !fs::create_directories(folder, error) && error)
        throw Error(fmt::format("{}: {}", folder.string(), error.message()));
    write_file(job.output, bytes);
}

/// Whether `picture` is in an output folder that lies below the folder `input`.
bool is_earlier_output(const fs::path& picture, const fs::path& input, const fs::path& output)
{
    std::error_code absent;
    fs::path folder = input;
    for (const fs::path& name : picture.lexically_relative(input).parent_path()) {
        folder /= name;
        if (fs::equivalent(folder, output, absent))
            return true;
    }
    return false;
}

/// Each picture with its output's stem. A folder's IMG_1.HEIC and IMG_1.JPG keep their suffixes.
std::vector<std::pair<fs::path, fs::path>> named_inputs(const Arguments& arguments)
{
    std::vector<std::pair<fs::path, fs::path>> inputs;
    for (const fs::path input : arguments.files) {
        if (!is_folder(input)) {
            inputs.emplace_back(input, input == "-" ? "stdin" : input.stem());
            continue;
        }
        const std::vector<fs::path> pictures =
            pictures_in(input, arguments.recursive, arguments.quiet);
        const auto stem_of = [&](const fs::path& picture) {
            return picture.lexically_relative(input).replace_extension();
        };
        std::map<fs::path, int> uses;
        for (const fs::path& picture : pictures)
            ++uses[stem_of(picture)];
        for (const fs::path& picture : pictures)
            if (!is_earlier_output(picture, input, arguments.output))
                inputs.emplace_back(picture, uses[stem_of(picture)] > 1
                                                 ? picture.lexically_relative(input)
                                                 : stem_of(picture));
    }
    return inputs;
}

Job job_for_file(const Arguments& arguments)
{
    const Format format = output_format(arguments.format, arguments.output,
                                        {{".png", Format::png},
                                         {".bin", Format::planes},
                                         {".c", Format::c},
                                         {".h", Format::c},
                                         {".cpp", Format::c}},
                                        Format::png);
    return {arguments.files[0], arguments.output, format};
}

std::vector<Job> jobs_for_folder(const Arguments& arguments)
{
    std::error_code absent;
    const fs::path folder = arguments.output;
    if (folder == "-" || (folder.has_extension() && !fs::is_directory(folder, absent)) ||
        (fs::exists(folder, absent) && !fs::is_directory(folder, absent)))
        throw UsageError("with several pictures, -o must name a folder, such as out/");
    constexpr std::array extensions{".png", ".png", ".bin", ".c", ".png"};
    std::vector<Job> jobs;
    std::map<fs::path, fs::path> sources;
    const Format format = arguments.format.value_or(Format::png);
    for (const auto& [input, stem] : named_inputs(arguments)) {
        fs::path output = folder / stem;
        output += extensions.at(static_cast<std::size_t>(format));
        if (const auto [first, fresh] = sources.emplace(output, input); !fresh)
            throw UsageError(fmt::format("{} and {} would both become {}", first->second.string(),
                                         input.string(), output.string()));
        jobs.push_back({input, output, format});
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
            say(fmt::format("[{}/{}] {}{}\n", done_, jobs_.size(), failure ? "failed: " : "",
                            outcome));
    }

    const std::vector<Job>& jobs_;
    const Arguments& arguments_;
    std::atomic<std::size_t> next_ = 0;
    std::mutex reporting_;
    int done_ = 0;
    int failed_ = 0;
};

int run(Arguments arguments)
{
    if (arguments.jobs.value_or(1) < 1)
        throw UsageError("--jobs must be 1 or more");
    if (arguments.output.empty())
        throw UsageError("-o needs a name");
    if (arguments.output == "-" && arguments.format != Format::c && isatty(STDOUT_FILENO) != 0)
        throw UsageError("standard output is a terminal; redirect it, or give -o a file");
    const bool to_folder = arguments.files.size() > 1 || is_folder(arguments.files[0]) ||
                           arguments.output.ends_with('/') || is_folder(arguments.output);
    const std::vector<Job> jobs =
        to_folder ? jobs_for_folder(arguments) : std::vector{job_for_file(arguments)};
    refuse_to_replace_inputs(jobs);
    arguments.picture =
        with_measured_inks(arguments.picture, *arguments.panel, arguments.inks_file);
    if (StatusLine line; jobs.size() == 1)
        convert(jobs[0], arguments, to_folder,
                arguments.quiet ? PictureProgress{} : line.for_search());
    else
        Batch(jobs, arguments).run();
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details =
        "Converts just as 'epaper show' does, and needs no panel. It reads PNG, JPEG, WebP, GIF, "
        "BMP, PNM, HEIC, AVIF, TIFF, SVG and PDF.\n\n"
        "The format png holds one pure colour for each ink, and 'epaper show' shows it "
        "unchanged; preview has the colours of the real inks; planes is what the controller takes "
        "into its RAM, and c is the same as source code. decisions is a PNG of what was taken for "
        "paper and for strokes.";
    command.examples = {
        "epaper convert photo.jpg --panel hink-e037a39 --format preview -o preview.png",
        "epaper convert logo.png --panel hink-e0154a79 -o logo.c",
        "epaper convert holiday/ --panel hink-e075a12 --fit cover --dither best -o frame/"};
    command.positional("FILE", arguments.files,
                       "Pictures, or folders of them; - is standard input");
    command.flag("--recursive", arguments.recursive,
                 "Take in the folders below a folder, and make the same below the output");
    add_panel_option(command, arguments.panel).required();
    command
        .option("-o,--output", "PATH", arguments.output,
                "A file, - for standard output, or a folder for several pictures")
        .required();
    command.choice("--format", arguments.format,
                   {{"png", Format::png},
                    {"preview", Format::preview},
                    {"planes", Format::planes},
                    {"c", Format::c},
                    {"decisions", Format::decisions}},
                   "What to write (default: by the output's suffix, or else png)");
    command.choice("--mounting", arguments.mounting,
                   {{"0", 0}, {"90", 90}, {"180", 180}, {"270", 270}},
                   "How far counter-clockwise the panel is mounted, as its rotation setting says");
    add_picture_options(command, arguments.picture);
    add_glass_options(command, arguments.picture, arguments.inks_file);
    command.option("-j,--jobs", "N", arguments.jobs,
                   "Pictures to convert at once (default: one for each core)");
    command.flag("-q,--quiet", arguments.quiet, "Report only failures");
    command.run = [&arguments] { return run(arguments); };
}

const Subcommand registered{"convert", "Convert pictures to a panel's inks", define};

} // namespace
} // namespace epaper::cli
