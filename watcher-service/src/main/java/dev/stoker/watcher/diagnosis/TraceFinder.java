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

    /** Python's own, after an exception that nobody caught. */
    private static final int PYTHON_EXIT_CODE = 1;

    private static final int FIRST_SIGNAL_CODE = 128;

    private @Nullable Trace open;
    private boolean interrupted;
    private @Nullable Trace mainThread;
    private @Nullable Trace otherThread;
    private @Nullable Trace topLevel;
    private @Nullable Trace last;
    private boolean openIsLogged;
    private @Nullable Diagnosis launchError;
    private LogLine previous = LogLine.plain("");
    private @Nullable LogLine record;

    /** @param stopping whether Spark has begun to shut down */
    void add(LogLine line, boolean stopping) {
        String text = line.text();
        if (line.level() != null) {
            onRecord(line, stopping);
        } else if (!text.isBlank()) {
            onText(text, stopping);
        }
        if (!text.isBlank()) {
            previous = line;
        }
    }

    /** The JVM relays Python's output while its own threads log, so a record may fall into the middle of a trace. */
    private void onRecord(LogLine line, boolean stopping) {
        record = line;
        boolean quiet = line.level() == LogLine.Level.INFO && !line.text().contains("Exception");
        interrupted = true;
        if (open != null && !quiet && !open.isIncomplete()) {
            open = null;
        }
        if (!stopping) {
            last = null;
            if (line.text().contains("SparkContext: Starting job")) {
                topLevel = null;
            }
        }
    }

    private void onText(String text, boolean stopping) {
        Matcher uncaught = UNCAUGHT.matcher(text);
        boolean traceback = text.equals(Trace.PYTHON_HEADER);
        if (uncaught.matches()) {
            onUncaught(uncaught.group(1), Trace.ofJvm(uncaught.group(2)));
        } else if (open != null && continues(open, text)) {
            open.add(text);
            if (!stopping && open.hasEnded()) {
                last = null;
            }
        } else if (traceback || isSyntaxError(text)) {
            onPrinted(Trace.ofPython(text), stopping);
        } else if (EXCEPTION.matcher(text).matches()) {
            onPrinted(Trace.ofJvm(text), stopping);
        } else {
            open = null;
            last = stopping ? last : null;
            LaunchErrors.of(text).ifPresent(found -> launchError = found);
        }
        interrupted = false;
        if (open != null && open.isFromTopLevel() && !openIsLogged) {
            topLevel = open;
        }
    }

    private boolean continues(Trace trace, String text) {
        if (text.equals(Trace.PYTHON_HEADER)) {
            return trace.expectsTraceback();
        }
        return !interrupted || trace.isIncomplete() || text.startsWith("\t") || text.startsWith("Caused by: ");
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
        if (!stopping) {
            last = warning ? null : trace;
        }
    }

    Optional<Diagnosis> diagnosis(int exitCode) {
        Trace fatal = mainThread == null && exitCode == PYTHON_EXIT_CODE ? topLevel : mainThread;
        return of(fatal)
                .map(this::behindAftermath)
                .or(() -> Optional.ofNullable(launchError))
                .or(() -> exitCode < FIRST_SIGNAL_CODE ? of(last).map(Diagnosis::uncertain) : Optional.empty());
    }

    private Diagnosis behindAftermath(Diagnosis found) {
        return of(otherThread)
                .filter(other -> other.cure() == Cure.DRIVER_MEMORY
                        && AFTERMATH.matcher(found.error().describe()).find())
                .map(other ->
                        new Diagnosis(other.error().withLocation(found.error().location()), other.cure()))
                .orElse(found);
    }

    private static Optional<Diagnosis> of(@Nullable Trace trace) {
        return Optional.ofNullable(trace).flatMap(Trace::diagnosis);
    }
}
