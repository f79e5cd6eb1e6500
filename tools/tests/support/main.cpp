// SPDX-License-Identifier: MIT
// Runs doctest's cases and adds a line of TAP for each, so that all suites are counted alike.
#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <cstdlib>
#include <iostream>

#include "core/file.hpp"
#include "support/test.hpp"

namespace epaper::test {
namespace {

std::string skip_reason;

class TapListener : public doctest::IReporter {
public:
    explicit TapListener(const doctest::ContextOptions& /*options*/) {}

    void test_case_start(const doctest::TestCaseData& test) override
    {
        name_ = test.m_name;
        skip_reason.clear();
    }

    void test_case_end(const doctest::CurrentTestCaseStats& stats) override
    {
        const bool skipped = stats.testCaseSuccess && !skip_reason.empty();
        const bool passed = stats.testCaseSuccess && (skipped || stats.numAssertsCurrentTest > 0);
        std::cout << (passed ? "ok " : "not ok ") << ++count_ << " - " << name_;
        if (skipped)
            std::cout << " # SKIP " << skip_reason;
        else if (stats.testCaseSuccess && !passed)
            std::cout << " # asserts nothing";
        std::cout << '\n' << std::flush;
    }

    void test_run_end(const doctest::TestRunStats& /*stats*/) override
    {
        std::cout << "1.." << count_ << '\n' << std::flush;
    }

    void report_query(const doctest::QueryData& /*query*/) override {}
    void test_run_start() override {}
    void test_case_reenter(const doctest::TestCaseData& /*test*/) override {}
    void test_case_exception(const doctest::TestCaseException& /*exception*/) override {}
    void subcase_start(const doctest::SubcaseSignature& /*subcase*/) override {}
    void subcase_end() override {}
    void log_assert(const doctest::AssertData& /*assertion*/) override {}
    void log_message(const doctest::MessageData& /*message*/) override {}
    void test_case_skipped(const doctest::TestCaseData& /*test*/) override {}

private:
    std::string name_;
    int count_ = 0;
};

REGISTER_LISTENER("tap", 1, TapListener);

} // namespace

void skip(std::string reason)
{
    skip_reason = std::move(reason);
}

std::optional<std::filesystem::path> shared_data(std::string_view relative)
{
    const char* const folder = std::getenv("EPAPER_TEST_DATA");
    std::filesystem::path path = folder != nullptr ? folder : EPAPER_SOURCE_DIR "/../shared";
    path /= relative;
    if (std::filesystem::exists(path))
        return path;
    skip("EPAPER_TEST_DATA has no " + std::string(relative));
    return std::nullopt;
}

TempDir::TempDir()
{
    std::string name = std::filesystem::temp_directory_path() / "epaper-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr)
        throw_errno(name);
    path_ = name;
}

TempDir::~TempDir()
{
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

} // namespace epaper::test
