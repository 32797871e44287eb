package dev.stoker.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The real kubectl. A test that calls it is skipped where it is not installed. */
public record Kubectl(Path kubeconfig) {
    /** The output of a command that must succeed. */
    public String run(String... arguments) throws IOException, InterruptedException {
        Path output = kubeconfig.resolveSibling("kubectl.out");
        List<String> command = new ArrayList<>(List.of(
                Prerequisites.here().program("kubectl").toString(),
                "--kubeconfig=" + kubeconfig,
                "--cache-dir=" + kubeconfig.resolveSibling("cache")));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean succeeded = process.waitFor(30, TimeUnit.SECONDS) && process.exitValue() == 0;
            assertThat(succeeded)
                    .as("%s: %s", command, Files.readString(output))
                    .isTrue();
            return Files.readString(output);
        } finally {
            process.destroyForcibly();
        }
    }
}
