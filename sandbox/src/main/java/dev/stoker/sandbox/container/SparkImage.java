package dev.stoker.sandbox.container;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.SandboxException;
import java.io.File;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What stands in for a container image: a Spark, and Stoker's examples.
 *
 * @param python the interpreter, in an image for Python programs
 */
public record SparkImage(
        Path home, Path examplesJar, @Nullable Path python) {
    private static final Pattern CORE_JAR = Pattern.compile("spark-core_[0-9.]+-(.+)\\.jar");
    private static final String EXAMPLES_JAR = "/opt/stoker/examples/stoker-examples.jar";
    private static final Pattern LOCAL_FILE = Pattern.compile("(?:(?:local|file):(?://)?)?(/[^#*?]*)(#.*)?");
    private static final String GET_SPARK = "Set SPARK_HOME to an unpacked Spark download and start the sandbox again";

    /** The Spark in {@code sparkHome} where that is given, else the one made of Maven's jars. */
    public static SparkImage of(Artifacts artifacts, @Nullable String sparkHome) {
        Path home = sparkHome == null || sparkHome.isBlank()
                ? artifacts.sparkHome()
                : Path.of(sparkHome).toAbsolutePath();
        if (!Files.isDirectory(home.resolve("jars"))) {
            throw new SandboxException(
                    home + " has no folder jars: point SPARK_HOME at a Spark download, or unset it.");
        }
        return new SparkImage(home, artifacts.examplesJar(), null);
    }

    /** Where the paths of Spark's and Stoker's images are. */
    Map<String, Path> places() {
        Map<String, Path> places = new HashMap<>(Map.of("/opt/spark", home, EXAMPLES_JAR, examplesJar));
        // Spark's image links this name to the jar, whose own name has versions in it.
        File[] stock =
                home.resolve("examples/jars").toFile().listFiles((in, name) -> name.startsWith("spark-examples"));
        if (stock != null && stock.length > 0) {
            places.put("/opt/spark/examples/jars/spark-examples.jar", stock[0].toPath());
        }
        return places;
    }

    /** Such as {@code Spark 4.0.1 with /usr/bin/python3}. */
    String describe() {
        String release = Stream.of(
                        Objects.requireNonNullElse(home.resolve("jars").toFile().list(), new String[0]))
                .map(CORE_JAR::matcher)
                .filter(Matcher::matches)
                .map(jar -> jar.group(1))
                .findAny()
                .orElse("in " + home);
        return "Spark " + release + (python == null ? "" : " with " + python);
    }

    /** Refuses an R program where this Spark lacks SparkR. */
    void requireLanguage(List<String> arguments) {
        if (SparkCommand.mainClass(arguments).equals("org.apache.spark.deploy.RRunner")
                && !Files.isDirectory(home.resolve("R"))) {
            throw CannotStartException.unsupported(
                    "The sandbox's Spark has no SparkR, which is not on Maven Central. " + GET_SPARK + ".");
        }
    }

    /** Refuses a file that is said to be in the container and is not on this machine. Spark would only warn. */
    void requireFile(String uri, PathMap paths) {
        String here = paths.rewrite(uri);
        Matcher local = LOCAL_FILE.matcher(here);
        if (!local.matches()) {
            return;
        }
        String path = here.startsWith("/")
                ? local.group(1)
                : URLDecoder.decode(local.group(1).replace("+", "%2B"), StandardCharsets.UTF_8);
        if (Files.exists(Path.of(path))) {
            return;
        }
        if (uri.contains("/spark/examples/") && !Files.isDirectory(home.resolve("examples"))) {
            throw CannotStartException.unsupported("The sandbox lacks " + uri + ": it pulls no images, and Spark's own"
                    + " examples are not on Maven Central. " + GET_SPARK
                    + ", or use the class dev.stoker.examples.Pi in"
                    + " local://" + EXAMPLES_JAR + ", as examples/pi.yaml does.");
        }
        throw CannotStartException.unsupported("The sandbox lacks " + uri + ": it pulls no images, and there is no "
                + path + " on this machine. Send a file of yours with stoker submit --upload.");
    }
}
