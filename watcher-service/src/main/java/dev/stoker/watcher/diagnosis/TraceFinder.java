package dev.stoker.watcher.diagnosis;

import dev.stoker.events.Cure;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Picks, among the traces in a log, the one that ended the program.
 *
 * <ul>
 *   <li>The JVM's main thread died of a trace that says so, whatever follows.
 *   <li>Python died of a traceback from the script's top level, if it exited with 1 and started no Spark job after it.
 *       Where the program wrote more after it, that is only probable: it may have printed the traceback itself.
 *   <li>Any other trace was caught. It is the probable cause only if it was logged as an error, or printed, and nothing
 *       but the shutdown follows.
 * </ul>
 */
final class TraceFinder {
    private static final Pattern UNCAUGHT =
            Pattern.compile("(?:Exception in thread \"(.*?)\"|Terminating due to) (.+)");
    private static final Pattern EXCEPTION =
            Pattern.compile("(?:[a-z_]\\w*+\\.){1,30}+[\\w$]*(?:Exception|Error|Throwable)(?::.*)?");

    /** What the main thread is told when another has died of a full heap, and has taken Spark with it. */
    private static final Pattern AFTERMATH = Pattern.compile(
            "SparkContext (was|has been) shut ?down|stopped SparkContext|Py4J(Network)?Error|ConnectionRefusedError");

    /** Py4J logs it through the program's own logging, at any time and above all at the exit. */
    private static final String PY4J_CLOSING = "Closing down clientserver connection";

    /** Python's own, after an exception that nobody caught. */
    private static final int PYTHON_EXIT_CODE = 1;

    private static final int FIRST_SIGNAL_CODE = 128;

    private @Nullable Trace open;
    private boolean interrupted;
    private @Nullable Trace mainThread;
    private @Nullable Trace otherThread;
    private @Nullable Trace topLevel;
    private @Nullable Trace last;
    private boolean lastIsAfterStop;
    private boolean openIsLogged;

    /** Whether the program has written anything since the top-level traceback. */
    private boolean wentOn;

    private @Nullable Diagnosis launchError;
    private LogLine previous = LogLine.plain("");
    private @Nullable LogLine record;

    /** @param stopping whether Spark has begun to shut down */
    void add(LogLine line, boolean stopping) {
        String text = line.text();
        if (text.contains(PY4J_CLOSING)) {
            return;
        }
        if (line.level() != null) {
            onRecord(line, stopping);
        } else if (!text.isBlank()) {
            onText(text, stopping);
        } else if (open != null) {
            open.add(text);
        }
        if (!text.isBlank()) {
            previous = line;
        }
    }

    /** The JVM relays Python's output while its own threads log, so a record may fall into the middle of a trace. */
    private void onRecord(LogLine line, boolean stopping) {
        record = line;

        interrupted = true;
        if (open != null && !isQuiet(line) && !open.isIncomplete()) {
            open = null;
        }
        if (!stopping) {
            last = null;
            wentOn |= !line.bySpark();
            if (line.text().contains("SparkContext: Starting job")) {
                topLevel = null;
            }
        }
    }

    /** Whether the record is all in this one line. */
    private static boolean isQuiet(LogLine record) {
        return record.level() == LogLine.Level.INFO
                && !record.text().contains("Exception")
                && !record.text().endsWith(":");
    }

    private void onText(String text, boolean stopping) {
        Matcher uncaught = UNCAUGHT.matcher(text);
        boolean traceback = text.equals(Trace.PYTHON_HEADER);
        if (uncaught.matches()) {
            onUncaught(uncaught.group(1), Trace.ofJvm(uncaught.group(2)));
        } else if (open != null && continues(open, text)) {
            open.add(text);
        } else if (traceback || isSyntaxError(text)) {
            onPrinted(Trace.ofPython(text), stopping);
        } else if (EXCEPTION.matcher(text).matches()) {
            onPrinted(Trace.ofJvm(text), stopping);
        } else {
            open = null;
            last = stopping ? last : null;
            // After a warning or an error of Spark's, it may be the rest of that record.
            wentOn |= !stopping && record != null && isQuiet(record);
            LaunchErrors.of(text).ifPresent(found -> launchError = found);
        }
        interrupted = false;
        if (open != null && open.isFromTopLevel() && !openIsLogged && !open.equals(topLevel)) {
            topLevel = open;
            wentOn = false;
        }
    }

    private boolean continues(Trace trace, String text) {
        if (text.equals(Trace.PYTHON_HEADER)) {
            return trace.expectsTraceback();
        }
        return !interrupted || trace.resumesWith(text);
    }

    private boolean isSyntaxError(String text) {
        return !previous.text().startsWith(" ")
                && !previous.text().endsWith(Trace.PYTHON_HEADER)
                && Frames.python(text).filter(frame -> frame.function() == null).isPresent();
    }

    private void onUncaught(@Nullable String thread, Trace trace) {
        open = trace;
        openIsLogged = true;
        if (thread == null || thread.equals("main")) {
            mainThread = trace;
        } else {
            otherThread = trace;
        }
    }

    private void onPrinted(Trace trace, boolean stopping) {
        LogLine.Level level = previous.level();
        open = trace;
        openIsLogged = level != null && level != LogLine.Level.INFO && !previous.bySpark();
        // A record's own text may have many lines before its trace.
        boolean warning = record != null
                && record.level() == LogLine.Level.WARN
                && !record.text().contains("NativeCodeLoader");
        if (!stopping || last == null) {
            last = warning || previous.text().startsWith("Exception in thread ") ? null : trace;
            lastIsAfterStop = stopping;
        }
    }

    Optional<Diagnosis> diagnosis(int exitCode) {
        Optional<Trace> python = Optional.ofNullable(topLevel).filter(trace -> exitCode == PYTHON_EXIT_CODE);
        Optional<Diagnosis> certain = Optional.ofNullable(mainThread)
                .or(() -> python.filter(trace -> !wentOn && !trace.hasEnded()))
                .flatMap(Trace::diagnosis)
                .map(this::behindAftermath)
                .or(() -> Optional.ofNullable(launchError));
        return certain.or(() -> Optional.ofNullable(last)
                .filter(trace -> exitCode < FIRST_SIGNAL_CODE && !trace.hasEnded())
                .flatMap(Trace::diagnosis)
                // A program may stop Spark before it logs its error. One without its frames is the shutdown's own.
                .filter(found -> !lastIsAfterStop || found.error().location() != null)
                .or(() -> python.flatMap(Trace::diagnosis))
                .map(Diagnosis::uncertain));
    }

    private Diagnosis behindAftermath(Diagnosis found) {
        return Optional.ofNullable(otherThread)
                .flatMap(Trace::diagnosis)
                .filter(other -> other.cure() == Cure.DRIVER_MEMORY
                        && AFTERMATH.matcher(found.error().describe()).find())
                .map(other ->
                        new Diagnosis(other.error().withLocation(found.error().location()), other.cure()))
                .orElse(found);
    }
}
