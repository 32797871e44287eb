package dev.stoker.system.backup;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.system.harness.Programs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code bin/stoker backup} and {@code restore}, as a user runs them against one Kafka. */
public record Commands(String bootstrapServers) {

    public Programs.Result backup(Path file, String prefix, String... more) {
        return Programs.run(command("backup", file, prefix, more), "");
    }

    public Programs.Result restore(Path file, String prefix, String... more) {
        return Programs.run(command("restore", file, prefix, more), "");
    }

    public ProcessBuilder command(String verb, Path file, String prefix, String... more) {
        List<String> words = new ArrayList<>(List.of(
                Artifacts.locate().root().resolve("bin/stoker").toString(),
                verb,
                file.toString(),
                "--bootstrap-server=" + bootstrapServers,
                "--topic-prefix=" + prefix));
        words.addAll(List.of(more));
        ProcessBuilder program = new ProcessBuilder(words);
        program.environment().put("STOKER_NO_BUILD", "1");
        return program;
    }
}
