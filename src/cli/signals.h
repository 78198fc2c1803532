#pragma once

namespace rf {
class DiskFiles;
}

namespace rf::cli {

// Turns every signal that would end the process into a request to stop, so that unfinished outputs can be
// removed, and PIPE and XFSZ into write errors. Signals that were ignored or handled stay so.
void catch_signals();
bool stop_requested();
// Ends the process by the signal that was caught, if there was one.
void raise_caught_signal();

// A crash cannot wait for the job to stop. While this lives, one removes the unfinished outputs of `disk`.
class CrashCleanup {
 public:
  explicit CrashCleanup(const DiskFiles& disk);
  CrashCleanup(const CrashCleanup&) = delete;
  CrashCleanup& operator=(const CrashCleanup&) = delete;
  ~CrashCleanup();
};

}  // namespace rf::cli
