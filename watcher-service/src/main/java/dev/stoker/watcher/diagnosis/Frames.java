package dev.stoker.watcher.diagnosis;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the user's own stack frames from those of the platform and its libraries. */
final class Frames {
    private static final Pattern JVM =
            Pattern.compile("\tat (?:[^\\s/(]*/){0,2}([\\w$.]+)\\.[^.(]+\\(([^:()]+:\\d+)\\)");
    private static final Pattern JVM_LIBRARY = Pattern.compile(
            "(java|javax|jdk|sun|com\\.sun|scala|kotlin|py4j|org\\.sparkproject|org\\.apache(?!\\.spark\\.examples)|org\\.codehaus"
                    + "|org\\.json4s|io\\.(netty|fabric8|vertx|delta)|okhttp3|com\\.(google\\.common|fasterxml|amazonaws|esotericsoftware)"
                    + "|software\\.amazon)\\.");

    private static final Pattern PYTHON = Pattern.compile(" +File \"([^\"]+)\", line (\\d+)(?:, in (.+))?");
    private static final Pattern PYTHON_LIBRARY = Pattern.compile(
            "^<|/(site|dist)-packages/|/lib(64)?/python\\d|/pyspark\\.zip/|/python/pyspark/|/py4j[^/]*/|\\.pyx$");

    /**
     * A frame outside the known libraries.
     *
     * @param owner the first two parts of its package, which a program's classes share as a rule
     * @param location as {@code File.java:12}
     */
    record JvmFrame(String owner, String location) {}

    /**
     * @param location absent for a library's frame
     * @param function absent in the frame of a syntax error, which happens before anything runs
     */
    record PythonFrame(@Nullable String location, @Nullable String function) {}

    private Frames() {}

    static Optional<JvmFrame> jvm(String line) {
        Matcher frame = JVM.matcher(line);
        if (!frame.lookingAt() || JVM_LIBRARY.matcher(frame.group(1)).lookingAt()) {
            return Optional.empty();
        }
        List<String> parts = List.of(frame.group(1).split("\\.", -1));
        return Optional.of(
                new JvmFrame(String.join(".", parts.subList(0, Math.min(2, parts.size() - 1))), frame.group(2)));
    }

    static Optional<PythonFrame> python(String line) {
        Matcher frame = PYTHON.matcher(line);
        if (!frame.matches()) {
            return Optional.empty();
        }
        String file = frame.group(1);
        String location = file.substring(file.lastIndexOf('/') + 1) + ":" + frame.group(2);
        return Optional.of(new PythonFrame(PYTHON_LIBRARY.matcher(file).find() ? null : location, frame.group(3)));
    }
}
