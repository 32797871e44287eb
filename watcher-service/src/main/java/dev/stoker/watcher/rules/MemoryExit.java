package dev.stoker.watcher.rules;

import dev.stoker.events.AttemptError;
import dev.stoker.events.Cure;
import dev.stoker.watcher.diagnosis.Diagnosis;
import dev.stoker.watcher.evidence.PodFacts;
import java.util.Optional;

/** The ways in which a container's exit shows that memory ran out. Exit code 137 alone is any SIGKILL. */
enum MemoryExit {
    HEAP("java.lang.OutOfMemoryError", "the JVM ran out of heap", Cure.DRIVER_MEMORY),
    LIMIT("OOMKilled", "the container went over its memory limit", Cure.DRIVER_MEMORY_OVERHEAD);

    /** Spark's exit code for an uncaught OutOfMemoryError. */
    private static final int SPARK_OUT_OF_MEMORY = 52;

    private final String type;
    final String words;
    private final Cure cure;

    MemoryExit(String type, String words, Cure cure) {
        this.type = type;
        this.words = words;
        this.cure = cure;
    }

    static Optional<MemoryExit> of(PodFacts.ContainerExit exit) {
        if (exit.code() == SPARK_OUT_OF_MEMORY) {
            return Optional.of(HEAP);
        }
        return exit.reason().equals("OOMKilled") && exit.code() != 0 ? Optional.of(LIMIT) : Optional.empty();
    }

    Diagnosis ofDriver() {
        return new Diagnosis(new AttemptError(type, words, null), cure);
    }
}
