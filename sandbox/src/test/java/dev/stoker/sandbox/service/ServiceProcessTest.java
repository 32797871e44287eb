package dev.stoker.sandbox.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.process.ChildProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ServiceProcessTest {
    /** The benchmark's figures hold for the image only as long as this does. */
    @Test
    void runsAServiceWithTheFlagsOfItsImage() throws IOException {
        Stream<String> inTheImage = Pattern.compile("\"(-X[^\"]+)\"")
                .matcher(Files.readString(Path.of("../deploy/images/service.Dockerfile")))
                .results()
                .map(flag -> flag.group(1))
                .filter(flag -> !flag.startsWith("-XX:MaxRAMPercentage"));

        assertThat(inTheImage)
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(ChildProcess.QUICK_START.stream(), ServiceProcess.IMAGE_FLAGS.stream())
                                .toList());
    }
}
