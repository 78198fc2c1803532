#pragma once

namespace rf::cli {

// Turns INT, TERM and HUP into a request to stop, so that unfinished outputs can be removed, and PIPE and
// XFSZ into write errors. Signals that were ignored stay ignored.
void catch_signals();
bool stop_requested();
// Ends the process by the signal that was caught, if there was one.
void raise_caught_signal();

}  // namespace rf::cli
