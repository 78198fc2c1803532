#pragma once

#include <functional>

#include "cli/report.h"
#include "host/failure.h"
#include "host/job.h"

namespace rf::cli {

// Runs `work` as a Job under the cap that the request asks for, commits the files it created, and throws
// Failure if anything fails. The report gets the warnings and the cost.
void run_job(Request request, Report& report, const std::function<Status(Job&)>& work);

}  // namespace rf::cli
