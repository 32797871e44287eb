package dev.stoker.kinds.cron;

import dev.stoker.spec.document.Findings;

/** An expression cannot be read. The message says what was expected, and quotes the part at fault. */
public final class InvalidScheduleException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    InvalidScheduleException(String expectation, String found) {
        super(expectation + ", found \"" + Findings.brief(found) + "\"");
    }
}
