// SPDX-License-Identifier: MIT
// Expat reads the drawing, and it is written out again with data: URLs in place of its links.
#include "picture/decode/svg_links.hpp"

#include <expat.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <exception>

#include <fmt/core.h>

#include "core/text.hpp"
#include "picture/decode/decoder.hpp"
#include "picture/decode/linked_file.hpp"

namespace epaper::picture {
namespace {

namespace fs = std::filesystem;

/// For a drawing, and again for all that it links to.
constexpr std::size_t most_embedded_megabytes = 64;
constexpr std::size_t most_bytes = most_embedded_megabytes << 20;
constexpr int most_depth = 4;
constexpr std::size_t most_omissions = 20;
constexpr std::size_t longest_link_shown = 200;

/// What a drawing shares with those that it links to.
struct Embedding {
    fs::path root;
    std::vector<std::string>& omissions;
    std::size_t bytes = 0; ///< Read so far.

    void omit(std::string_view link, std::string_view reason) const
    {
        std::string line = fmt::format("'{}': {}", link.substr(0, longest_link_shown), reason);
        std::ranges::replace_if(
            line, [](unsigned char c) { return c < ' ' || c == 127; }, '?');
        if (omissions.size() <= most_omissions && std::ranges::count(omissions, line) == 0)
            omissions.push_back(omissions.size() < most_omissions ? line : "further links");
    }
};

std::string_view without_prefix(std::string_view name)
{
    return name.substr(name.find(':') + 1);
}

bool leads_outside(std::string_view link)
{
    return !link.empty() && !link.starts_with('#') && lower_case(link.substr(0, 5)) != "data:";
}

void append_escaped(std::string& xml, std::string_view text)
{
    for (const char c : text) {
        if (std::string_view("<>&\"\t\n\r").find(c) == std::string_view::npos)
            xml += c;
        else
            xml += fmt::format("&#{};", static_cast<int>(c));
    }
}

/// Empty if it cannot be done.
std::string in_utf8(std::string text, const std::string& encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        return "";
    const std::unique_ptr<void, int (*)(iconv_t)> owner(converter, iconv_close);
    std::string utf8(3 * text.size(), '\0');
    char* in = text.data();
    char* out = utf8.data();
    std::size_t in_left = text.size();
    std::size_t out_left = utf8.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    utf8.resize(in_left == 0 ? utf8.size() - out_left : 0);
    return utf8;
}

class Rewriter {
public:
    Rewriter(Embedding& embedding, fs::path folder, int depth)
        : embedding_(embedding), folder_(std::move(folder)), depth_(depth)
    {
    }

    /// Empty if nothing was put in.
    std::string rewrite(const std::string& svg)
    {
        const bool is_sound =
            parse(svg, nullptr) || (!encoding_.empty() && parse(in_utf8(svg, encoding_), "UTF-8"));
        return is_sound && has_embedded_ ? std::move(xml_) : "";
    }

private:
    /// No exception may pass through Expat.
    template <auto member, typename... Arguments>
    static void handle(void* data, Arguments... arguments)
    {
        auto& self = *static_cast<Rewriter*>(data);
        try {
            if (!self.failure_)
                (self.*member)(arguments...);
        } catch (...) {
            self.failure_ = std::current_exception();
        }
    }

    bool parse(std::string_view svg, const char* encoding)
    {
        const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> owner(
            XML_ParserCreate(encoding), XML_ParserFree);
        XML_Parser parser = owner.get();
        if (parser == nullptr)
            throw std::bad_alloc();
        XML_SetUserData(parser, this);
        XML_SetElementHandler(parser, handle<&Rewriter::start>, handle<&Rewriter::end>);
        XML_SetCharacterDataHandler(parser, handle<&Rewriter::text>);
        XML_SetProcessingInstructionHandler(parser, handle<&Rewriter::instruction>);
        XML_SetEntityDeclHandler(parser, handle<&Rewriter::entity>);
        XML_SetUnknownEncodingHandler(
            parser,
            [](void* data, const char* name, XML_Encoding* /*table*/) -> int {
                handle<&Rewriter::unknown_encoding>(data, name);
                return XML_STATUS_ERROR;
            },
            this);
        const XML_Status status = XML_Parse(parser, svg.data(), static_cast<int>(svg.size()), 1);
        if (failure_)
            std::rethrow_exception(failure_);
        return status == XML_STATUS_OK;
    }

    void unknown_encoding(const char* name) { encoding_ = name; }

    void start(const char* name, const char** attributes)
    {
        const std::string_view element = without_prefix(name);
        is_in_style_ = element == "style";
        xml_ += fmt::format("<{}", name);
        for (; *attributes != nullptr; attributes += 2) {
            xml_ += fmt::format(" {}=\"", attributes[0]);
            const std::string_view value = attributes[1];
            if (without_prefix(attributes[0]) == "href") {
                append_escaped(xml_, follow(element, trim(value)));
            } else {
                check_style(value);
                append_escaped(xml_, value);
            }
            xml_ += '"';
        }
        xml_ += '>';
    }

    void end(const char* name)
    {
        check_style(std::exchange(style_, ""));
        is_in_style_ = false;
        xml_ += fmt::format("</{}>", name);
    }

    void text(const char* characters, int count)
    {
        const std::string_view piece(characters, count);
        if (is_in_style_)
            style_ += piece;
        append_escaped(xml_, piece);
    }

    void instruction(const char* target, const char* content)
    {
        const std::string_view words = content;
        if (const std::size_t at = words.find("href"); target == std::string_view("xml-stylesheet"))
            omit_quoted(words.substr(std::min(words.find('=', at), words.size() - 1) + 1));
        xml_ += fmt::format("<?{} {}?>", target, words);
    }

    void entity(const char* /*name*/, int /*is_parameter*/, const char* /*value*/, int /*length*/,
                const char* /*base*/, const char* link, const char* /*public_id*/,
                const char* /*notation*/)
    {
        if (link != nullptr)
            embedding_.omit(link, only_pictures);
    }

    /// `rest` starts with a link, which is in quotes or ends at a bracket.
    void omit_quoted(std::string_view rest) const
    {
        rest = trim(rest);
        const bool is_quoted = rest.starts_with('"') || rest.starts_with('\'');
        const std::string_view link =
            is_quoted ? rest.substr(1, rest.find(rest[0], 1) - 1) : rest.substr(0, rest.find(')'));
        if (leads_outside(trim(link)))
            embedding_.omit(link, only_pictures);
    }

    /// Fonts, style sheets and paints from other files.
    void check_style(std::string_view css) const
    {
        for (const std::string_view key : {"url(", "@import "})
            for (std::size_t at = css.find(key); at != css.npos; at = css.find(key, at + 1))
                if (const std::string_view rest = css.substr(at + key.size());
                    !trim(rest).starts_with("url("))
                    omit_quoted(rest);
    }

    /// What is to stand in the link's place.
    std::string follow(std::string_view element, std::string_view link)
    {
        // These two draw nothing from their links.
        if (!leads_outside(link) || element == "a" || element == "script")
            return std::string(link);
        try {
            if (element != "image" && element != "feImage" && element != "use")
                throw Error(only_pictures);
            // A file's name may have a '#' that nobody escaped.
            const std::size_t mark = element == "image" ? link.npos : link.rfind('#');
            std::string url =
                embed(find_linked_file(link.substr(0, mark), folder_, embedding_.root));
            has_embedded_ = true;
            return url.append(link.substr(std::min(mark, link.size())));
        } catch (const Error& error) {
            embedding_.omit(link, error.what());
            return std::string(link);
        }
    }

    std::string embed(const fs::path& file)
    {
        const auto count = [this](std::size_t bytes) {
            if (bytes > most_bytes - embedding_.bytes)
                throw Error(fmt::format("a drawing's pictures may have {} MB in all",
                                        most_embedded_megabytes));
            embedding_.bytes += bytes;
        };
        std::error_code gone;
        const std::size_t size = fs::file_size(file, gone);
        count(size);
        LinkedPicture picture = read_linked_picture(file);
        count(std::max(picture.bytes.size(), size) - size);
        if (picture.type == svg_type) {
            if (depth_ == most_depth)
                throw Error(fmt::format("drawings may link each other {} deep", most_depth));
            if (std::string whole =
                    Rewriter(embedding_, file.parent_path(), depth_ + 1).rewrite(picture.bytes);
                !whole.empty())
                picture.bytes = std::move(whole);
        }
        return data_url(picture);
    }

    static constexpr const char* only_pictures = "only links to pictures are followed";

    Embedding& embedding_;
    fs::path folder_;
    int depth_;
    std::string xml_;
    std::string style_;
    std::string encoding_; ///< One that Expat lacks.
    bool is_in_style_ = false;
    bool has_embedded_ = false;
    std::exception_ptr failure_;
};

} // namespace

UniqueFd embed_links(const UniqueFd& svg, const fs::path& folder,
                     std::vector<std::string>& omissions)
{
    if (size_of(svg) > most_bytes) {
        omissions.push_back(
            fmt::format("any links, as it has more than {} MB", most_embedded_megabytes));
        return UniqueFd();
    }
    std::string text(size_of(svg), '\0');
    if (pread(svg.get(), text.data(), text.size(), 0) != std::ssize(text))
        throw_cut_short("SVG");
    Embedding embedding{folder, omissions};
    const std::string xml = Rewriter(embedding, folder, 0).rewrite(text);
    if (xml.empty())
        return UniqueFd();
    return memory_file({reinterpret_cast<const std::uint8_t*>(xml.data()), xml.size()});
}

} // namespace epaper::picture
