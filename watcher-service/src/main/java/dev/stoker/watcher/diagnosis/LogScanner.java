package dev.stoker.watcher.diagnosis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a driver's log in chunks of any size, and remembers only what tells why it failed or lacks executors. */
public final class LogScanner {
    /** Room for a JSON record with its trace. The rest of a longer line is passed over. */
    static final int MAX_LINE_BYTES = 128 * 1024;

    private static final int TAIL_LINES = 80;
    private static final int TAIL_CHARS = 4096;

    private static final Pattern STOPPING = Pattern.compile(
            "SparkContext: (Invoking stop|SparkContext is stopping)|SparkUI: Stopped Spark web UI|ShutdownHookManager: "
                    + "|Kubernetes client has been closed");

    private static final Pattern REFUSED_CREATION = Pattern.compile(
            "(\\S+KubernetesClientException): (Failure executing: POST at: \\S+/(?:pods|persistentvolumeclaims)\\. Message: .*)");

    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final LineJoiner joiner = new LineJoiner(this::addLine);
    private final TraceFinder traces = new TraceFinder();
    private final Deque<String> tail = new ArrayDeque<>();
    private boolean stopping;
    private boolean leftOutShutdown;
    private boolean gaveUpOnExecutors;
    private @Nullable Diagnosis refusal;

    /** Of a text that is at hand. */
    public static LogScanner of(String log) {
        LogScanner scanner = new LogScanner();
        scanner.add(log.getBytes(UTF_8));
        scanner.endLine();
        return scanner;
    }

    public void add(byte[] chunk) {
        int start = 0;
        for (int end = 0; end <= chunk.length; end++) {
            if (end == chunk.length || chunk[end] == '\n') {
                line.write(chunk, start, Math.min(end - start, MAX_LINE_BYTES - line.size()));
                start = end + 1;
                if (end < chunk.length) {
                    endLine();
                }
            }
        }
    }

    /** Takes in a last line that has no line break. */
    public void endLine() {
        joiner.add(line.toString(UTF_8));
        line.reset();
    }

    private void addLine(String whole) {
        String text = whole.stripTrailing();
        List<LogLine> lines = JsonRecords.linesOf(text);
        (lines.isEmpty() ? List.of(LogLine.of(text)) : lines).forEach(this::add);
    }

    private void add(LogLine next) {
        String text = next.text();
        if (next.level() != null) {
            onRecord(text);
        } else if (text.contains("Failure executing: POST")) {
            Matcher refused = REFUSED_CREATION.matcher(text);
            if (refused.matches()) {
                refusal = KnownErrors.diagnose(refused.group(1), refused.group(2), null, false);
            }
        }
        traces.add(next, stopping);

        if (stopping && next.bySpark() && next.level() == LogLine.Level.INFO) {
            leftOutShutdown = true;
        } else {
            tail.add(text);
            if (tail.size() > TAIL_LINES) {
                tail.remove();
            }
        }
    }

    private void onRecord(String text) {
        if (text.contains("Running Spark version")) {
            stopping = false;
        } else if (text.contains("Registered executor")) {
            refusal = null;
        } else if (text.contains("Max number of executor failures")) {
            gaveUpOnExecutors = true;
        } else if (!stopping && (text.contains("Spark") || text.contains("Hook") || text.contains("closed"))) {
            stopping = STOPPING.matcher(text).find();
        }
    }

    /** Why a driver with this exit code failed. Empty where the log does not tell. */
    public Optional<Diagnosis> diagnosis(int exitCode) {
        // Whatever the program is told after that only follows from it.
        return gaveUpOnExecutors ? executorRefusal() : traces.diagnosis(exitCode);
    }

    /** Whether Spark ended the driver because too many executors had failed, or could not be created. */
    public boolean gaveUpOnExecutors() {
        return gaveUpOnExecutors;
    }

    /** Why Kubernetes last refused to create an executor, unless one has come since. */
    public Optional<Diagnosis> executorRefusal() {
        return Optional.ofNullable(refusal);
    }

    /** The last lines, without the routine ones of Spark's shutdown. */
    public Optional<String> tail() {
        String text = String.join("\n", tail).stripTrailing();
        int cut = text.length() - TAIL_CHARS;
        String end = cut <= 0 ? text : text.substring(Math.max(cut, text.indexOf('\n', cut - 1) + 1));
        return Optional.of(end).filter(lines -> !lines.isBlank());
    }

    /** Whether {@link #tail} tells more than the very last lines would. */
    public boolean leftOutShutdown() {
        return leftOutShutdown;
    }
}
