package dev.stoker.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * What a test needs from outside the repository. Where that is missing the test is skipped, or with {@code
 * STOKER_REQUIRE_TOOLS=1} fails.
 */
public final class Prerequisites {
    private static final String REQUIRE = "STOKER_REQUIRE_TOOLS";
    private static final String SAMPLES = "STOKER_TEST_SAMPLES";

    private final Map<String, String> environment;
    private final Path checkout;

    Prerequisites(Map<String, String> environment, Path checkout) {
        this.environment = environment;
        this.checkout = checkout;
    }

    public static Prerequisites here() {
        return new Prerequisites(System.getenv(), Path.of(System.getProperty("stoker.root", "..")));
    }

    /** A program on the PATH. */
    public Path program(String name) {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(environment.getOrDefault("PATH", ""))
                .map(folder -> Path.of(folder).resolve(name))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseGet(() -> missing(name + " is not installed"));
    }

    /**
     * A file or folder among the outside samples, which are not ours to copy. {@code STOKER_TEST_SAMPLES} names their
     * folder, absolute or from the checkout. Its value {@code none} skips the test even where tools are required.
     */
    public Path sample(String path) {
        String folder = environment.getOrDefault(SAMPLES, "");
        if (folder.equals("none")) {
            return abort("needs the outside samples, and " + SAMPLES + " is none");
        }
        if (folder.isEmpty()) {
            return missing("needs the outside samples: set " + SAMPLES + " as docs/testing.md says");
        }
        Path sample = checkout.resolve(folder).resolve(path).normalize();
        return Files.exists(sample) ? sample : missing(SAMPLES + " lacks " + sample);
    }

    /** Anything else, such as a Python package. */
    public void require(boolean present, String whatIsMissing) {
        if (!present) {
            missing(whatIsMissing);
        }
    }

    private Path missing(String reason) {
        if (environment.getOrDefault(REQUIRE, "").equals("1")) {
            throw new AssertionError(reason + " (" + REQUIRE + "=1 forbids skipping the test)");
        }
        return abort(reason);
    }
}
