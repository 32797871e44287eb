package dev.stoker.system.clients;

import dev.stoker.system.harness.PythonClient;
import dev.stoker.system.harness.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The program {@code gated.py}: a real driver that runs until the test lets it end, and costs little. */
record GatedJob(Path gate) {
    static final Path PROGRAM = PythonClient.resource("airflow/gated.py");
    static final String FIRST_LINE = "The driver waits at its gate.";

    GatedJob() {
        this(Scratch.folder("gate"));
    }

    /** Its drivers end with these codes, in the order of their starts. */
    void exit(int... codes) throws IOException {
        for (int i = 0; i < codes.length; i++) {
            // The driver must never read half a file.
            Path draft = Files.writeString(gate.resolve("draft"), Integer.toString(codes[i]));
            Files.move(draft, gate.resolve("exit-code-" + (i + 1)));
        }
    }

    /** How often a driver has started it. */
    int starts() throws IOException {
        Path starts = gate.resolve("starts");
        return Files.exists(starts) ? Files.readAllLines(starts).size() : 0;
    }
}
