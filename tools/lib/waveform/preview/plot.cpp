// SPDX-License-Identifier: MIT
#include "waveform/preview/plot.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "waveform/check/check.hpp"
#include "waveform/model/drive.hpp"

namespace epaper::waveform {
namespace {

struct Curve {
    std::string title;
    std::vector<Pulse> pulses;
};

struct Chart {
    std::string title;
    std::vector<Curve> curves;
    std::set<double, std::greater<>> volts; ///< Every level that occurs, and 0.
    double seconds = 0;
};

Chart chart_of(const Waveform& waveform)
{
    Chart chart{fmt::format("{}, {}", name_of(waveform.chip), describe(waveform)),
                {},
                {0},
                seconds_of(waveform)};
    if (chart.seconds == 0)
        waveform.fail({}, "the waveform is empty");
    for (const Transition& each : transitions(waveform)) {
        chart.curves.push_back({fmt::format("{}: net {}", each.name,
                                            format_net(net_drive(waveform, each.from, each.to))),
                                pulses(waveform, each.from, each.to)});
        for (Pulse& pulse : chart.curves.back().pulses) {
            pulse.volts = std::round(pulse.volts * 100) / 100;
            chart.volts.insert(pulse.volts);
        }
    }
    return chart;
}

std::string volts_label(double volts)
{
    return volts == 0 ? "0 V" : fmt::format("{:+g} V", volts);
}

constexpr int text_columns = 64;

/// Bars grow from the zero line, so a row is filled wherever the voltage reaches it.
std::string text_row(const Curve& curve, double volts, double seconds)
{
    std::array<bool, text_columns> filled{};
    double start = 0;
    for (const Pulse& pulse : curve.pulses) {
        const auto column = [&](double time) {
            return static_cast<int>(std::lround(time / seconds * text_columns));
        };
        const int first = std::min(column(start), text_columns - 1);
        start += pulse.seconds;
        const int last = std::clamp(column(start), first + 1, text_columns);
        if (volts != 0 && pulse.volts / volts >= 1)
            std::fill(filled.begin() + first, filled.begin() + last, true);
    }
    std::string row = fmt::format("{:>8} ┤", volts_label(volts));
    for (const bool each : filled)
        row += volts == 0 ? "─" : each ? "█" : " ";
    return row.erase(row.find_last_not_of(' ') + 1) + "\n";
}

/// Pixels.
constexpr double svg_width = 720, left = 64, plot_width = 632;
constexpr double top = 36, row_height = 118, half_height = 40;

/// 1, 2 or 5 times a power of ten, for at most ten ticks.
double tick_step(double span)
{
    const double unit = std::pow(10, std::floor(std::log10(span / 10)));
    for (const double factor : {1, 2, 5}) {
        if (span / (unit * factor) <= 10)
            return unit * factor;
    }
    return unit * 10;
}

std::string svg_text(double x, double y, std::string_view attributes, std::string_view text)
{
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes, text);
}

std::string svg_curve(const Chart& chart, const Curve& curve, double row_top)
{
    const double peak = std::max({1.0, *chart.volts.begin(), -*chart.volts.rbegin()});
    const double zero = row_top + 24 + half_height;
    const auto y_of = [&](double volts) { return zero - volts / peak * half_height; };

    std::string svg = svg_text(left, row_top + 14, R"(font-weight="bold")", curve.title);
    for (const double volts : chart.volts) {
        svg += fmt::format("<path d=\"M{} {:.1f}h{}\" stroke=\"#ddd\"/>\n", left, y_of(volts),
                           plot_width);
        svg += svg_text(left - 8, y_of(volts) + 4, R"(text-anchor="end")", volts_label(volts));
    }
    std::string path = fmt::format("M{} {:.1f}", left, zero);
    double time = 0;
    for (const Pulse& pulse : curve.pulses) {
        time += pulse.seconds;
        path += fmt::format("V{:.1f}H{:.1f}", y_of(pulse.volts),
                            left + time / chart.seconds * plot_width);
    }
    return svg + fmt::format("<path d=\"{}V{:.1f}\" fill=\"#1f5fa8\" fill-opacity=\"0.2\" "
                             "stroke=\"#1f5fa8\" stroke-width=\"1.5\"/>\n",
                             path, zero);
}

} // namespace

std::string plot_text(const Waveform& waveform)
{
    const Chart chart = chart_of(waveform);
    std::string text = chart.title + "\n";
    for (const Curve& curve : chart.curves) {
        text += fmt::format("\n{}\n", curve.title);
        for (const double volts : chart.volts)
            text += text_row(curve, volts, chart.seconds);
    }
    return text +
           fmt::format("{:>10}{:>{}}\n", "0", fmt::format("{:.2f} s", chart.seconds), text_columns);
}

std::string plot_svg(const Waveform& waveform)
{
    const Chart chart = chart_of(waveform);
    const double bottom = top + row_height * static_cast<double>(chart.curves.size());
    std::string svg = fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
        "{1}\" font-family=\"sans-serif\" font-size=\"12\">\n<title>{2}</title>\n"
        "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        svg_width, bottom + 24, chart.title);
    svg += svg_text(left, 22, R"(font-size="15")", chart.title);

    const double step = tick_step(chart.seconds);
    for (int i = 0; i * step <= chart.seconds * 1.0001; ++i) {
        const double x = left + i * step / chart.seconds * plot_width;
        svg +=
            fmt::format("<path d=\"M{:.1f} {}V{}\" stroke=\"#eee\"/>\n", x, top + 20, bottom - 6);
        svg += svg_text(x, bottom + 10, R"(text-anchor="middle")", fmt::format("{:g} s", i * step));
    }
    for (std::size_t i = 0; i < chart.curves.size(); ++i)
        svg += svg_curve(chart, chart.curves[i], top + row_height * static_cast<double>(i));
    return svg + "</svg>\n";
}

} // namespace epaper::waveform
