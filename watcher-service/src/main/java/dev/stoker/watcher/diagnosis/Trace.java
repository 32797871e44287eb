package dev.stoker.watcher.diagnosis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One stack trace, of the JVM, of Python, or of one inside the other, read line by line down to its root cause.
 *
 * <p>The JVM, Py4J and Spark print a wrapper before what it wraps, so the last exception is the root. Python prints a
 * chain in the other order: after {@code raise ... from} the earlier exception is the root, and after one that was only
 * being handled, the later one.
 */
final class Trace {
    static final String PYTHON_HEADER = "Traceback (most recent call last):";
    private static final String DIRECT_CAUSE = "The above exception was the direct cause";
    private static final String WHILE_HANDLING = "During handling of the above exception";
    private static final String FROM_WORKER = "thrown from the Python worker";

    private static final Pattern EXCEPTION = Pattern.compile("([A-Za-z_][\\w.$<>]*)(?::\\s?(.*))?");

    /** After {@code Caused by}, or after the colon with which Py4J begins the JVM's exception. */
    private static final Pattern CAUSE = Pattern.compile("(?:Caused by)?: (.+)");

    /** What Spark puts before the failure of a task's last try. */
    private static final Pattern TASK_FAILURE = Pattern.compile("most recent failure: Lost task [^:]*?\\): (.+)");

    private static final Pattern LOST_EXECUTOR = Pattern.compile("ExecutorLostFailure \\(.*?\\)(?: Reason: ?(.*))?");
    private static final Pattern WRAPPER =
            Pattern.compile("py4j\\.protocol\\.Py4JJavaError|pyspark\\..*\\.PythonException");

    /** Begins a paragraph that Spark adds to a message. */
    private static final Pattern DETAILS =
            Pattern.compile("==|(Driver|JVM) stacktrace:|Current \\w+( Offsets)?:|Logical Plan:");

    private static final int MAX_CHAIN = 30;

    /** How much of what follows is still the exception's message. */
    private enum Details {
        NONE,
        PARAGRAPH,
        /** A query may have empty lines. */
        ALL
    }

    private final List<Thrown> chain = new ArrayList<>();
    private final boolean python;
    private boolean inTraceback;
    private boolean firstFrame;
    private boolean tracebackFollows;
    private boolean messageFollows;
    private boolean rootIsKnown;
    private boolean fromTopLevel;
    private boolean onExecutor;
    private boolean afterFrame;
    private Details details = Details.NONE;
    private boolean pastEnd;
    private @Nullable String pythonLocation;

    private Trace(boolean python) {
        this.python = python;
    }

    /** @param header the exception's class, and its message after a colon */
    static Trace ofJvm(String header) {
        Trace trace = new Trace(false);
        trace.begin(header);
        return trace;
    }

    /** @param line a traceback's header, or the frame of a syntax error, which has none */
    static Trace ofPython(String line) {
        Trace trace = new Trace(true);
        trace.inTraceback = true;
        trace.firstFrame = true;
        trace.add(line);
        return trace;
    }

    /** Whether a traceback that begins now is a part of this trace. */
    boolean expectsTraceback() {
        return tracebackFollows;
    }

    /** Whether it has yet to name an exception, or what a wrapper stands for. */
    boolean isIncomplete() {
        return inTraceback
                || tracebackFollows
                || (!chain.isEmpty()
                        && !rootIsKnown
                        && WRAPPER.matcher(last().type).matches());
    }

    /** Whether that line is a part of it, although a logger's record has come between them. */
    boolean resumesWith(String line) {
        return isIncomplete()
                || details != Details.NONE
                || line.startsWith("\t")
                || line.startsWith("Caused by: ")
                || DETAILS.matcher(line).lookingAt();
    }

    /** Whether other output seems to follow it. It may also be the rest of a message of several lines. */
    boolean hasEnded() {
        return pastEnd;
    }

    /** Whether a Python exception got as far as the script's top level, as one that nobody catches does. */
    boolean isFromTopLevel() {
        return fromTopLevel;
    }

    void add(String line) {
        if (line.isBlank()) {
            details = details == Details.PARAGRAPH ? Details.NONE : details;
            return;
        }
        onExecutor |= line.contains("org.apache.spark.executor.Executor") || line.contains(FROM_WORKER);
        tracebackFollows = line.startsWith(DIRECT_CAUSE)
                || line.startsWith(WHILE_HANDLING)
                || line.contains(FROM_WORKER)
                || (tracebackFollows && !line.equals(PYTHON_HEADER));
        boolean continuesMessage = messageFollows;
        messageFollows = false;

        Matcher cause = CAUSE.matcher(line);
        boolean frame = line.startsWith("\tat ") || line.startsWith("\t... ");
        if (frame || tracebackFollows || cause.matches()) {
            pastEnd = false;
        }
        if (line.startsWith(DIRECT_CAUSE)) {
            rootIsKnown = true;
        } else if (line.startsWith(WHILE_HANDLING)) {
            rootIsKnown = false;
            chain.clear();
        } else if (line.equals(PYTHON_HEADER)) {
            inTraceback = true;
            firstFrame = true;
        } else if (continuesMessage && !frame && !inTraceback && !tracebackFollows && !cause.matches()) {
            last().message = LogLine.cut((last().message + " " + line.strip()).strip());
            details = Details.PARAGRAPH;
        } else if (Character.isWhitespace(line.charAt(0))) {
            addFrame(line);
        } else if (inTraceback) {
            begin(line);
        } else if (cause.matches()) {
            begin(cause.group(1));
        } else if (DETAILS.matcher(line).lookingAt()) {
            details = Details.ALL;
        } else if (details == Details.NONE && !tracebackFollows && (python || afterFrame)) {
            pastEnd = true;
        }
        afterFrame = frame;
    }

    private void addFrame(String line) {
        Frames.python(line).ifPresent(frame -> {
            fromTopLevel |= firstFrame
                    && (frame.function() == null
                            || List.of("<module>", "_run_module_as_main").contains(frame.function()));
            firstFrame = false;
            pythonLocation = frame.location() == null ? pythonLocation : frame.location();
        });
        if (!python && !chain.isEmpty()) {
            Frames.jvm(line).ifPresent(last()::add);
        }
    }

    private void begin(String header) {
        Matcher lost = LOST_EXECUTOR.matcher(header);
        Matcher exception = EXCEPTION.matcher(header);
        if (lost.matches()) {
            append("ExecutorLostFailure", lost.group(1));
        } else if (exception.matches()) {
            String message = Objects.requireNonNullElse(exception.group(2), "");
            append(exception.group(1), exception.group(2));
            Matcher task = TASK_FAILURE.matcher(message);
            if (task.find()) {
                onExecutor = true;
                begin(task.group(1));
            } else {
                inTraceback = message.endsWith(PYTHON_HEADER);
            }
        }
    }

    /** @param message absent where there is none, and empty or with a colon at its end where it goes on in the next line */
    private void append(String type, @Nullable String message) {
        inTraceback = false;
        // Spark 4 ends a message with its SQLSTATE, and then a semicolon if a plan follows.
        boolean goesOn = message != null
                && (message.endsWith(";") || (type.startsWith("pyspark.") && !message.contains("SQLSTATE")));
        details = goesOn ? Details.PARAGRAPH : Details.NONE;
        if (rootIsKnown && !chain.isEmpty()) {
            return;
        }
        if (chain.size() == MAX_CHAIN) {
            chain.remove(MAX_CHAIN / 2);
        }
        chain.add(new Thrown(type, message == null ? "" : message.strip(), pythonLocation));
        messageFollows = message != null && (message.isBlank() || message.endsWith(":"));
    }

    private Thrown last() {
        return chain.get(chain.size() - 1);
    }

    /** Empty while no exception has been named. */
    Optional<Diagnosis> diagnosis() {
        if (chain.isEmpty()) {
            return Optional.empty();
        }
        List<Thrown> rootFirst = new ArrayList<>(chain);
        Collections.reverse(rootFirst);
        // A library's exception without a message, such as a closed stream's, says less than its wrapper.
        Thrown root = rootFirst.stream()
                .filter(thrown -> !thrown.message.isEmpty() || !thrown.type.equals("java.io.EOFException"))
                .findFirst()
                .orElseGet(this::last);
        return Optional.of(KnownErrors.diagnose(
                root.type, root.message, location(rootFirst).orElse(null), onExecutor));
    }

    private Optional<String> location(List<Thrown> rootFirst) {
        Optional<String> owner = chain.stream()
                .flatMap(thrown -> thrown.outermostOwner().stream())
                .findFirst();
        return rootFirst.stream()
                .flatMap(thrown ->
                        Optional.ofNullable(thrown.pythonLocation).or(() -> owner.flatMap(thrown::locationIn)).stream())
                .findFirst();
    }
}
