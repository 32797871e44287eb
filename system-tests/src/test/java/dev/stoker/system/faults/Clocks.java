package dev.stoker.system.faults;

import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Scratch;
import dev.stoker.testing.Prerequisites;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A wall clock for each replica, through libfaketime. The monotonic clock stays true, as it does when NTP steps. */
final class Clocks implements AutoCloseable {
    /** How soon a process sees a change. */
    static final Duration LAG = Duration.ofSeconds(2);

    private final Path library = library();
    private final Path folder = Scratch.folder("clocks");
    private final List<File> sharedBefore = sharedMemory();
    private final Map<String, Duration> offsets = new HashMap<>();

    void install(String place, ServiceProcess.Builder replica) {
        shift(place, Duration.ZERO);
        replica.environment("LD_PRELOAD", library.toString())
                .environment("FAKETIME_TIMESTAMP_FILE", folder.resolve(place).toString())
                .environment("FAKETIME_CACHE_DURATION", "1")
                .environment("FAKETIME_DONT_FAKE_MONOTONIC", "1")
                // With this workaround for other programs, all of a JVM's timed waits would end at once.
                .environment("FAKETIME_FORCE_MONOTONIC_FIX", "0")
                .environment("NO_FAKE_STAT", "1");
    }

    /** Makes the clock jump by whole seconds. */
    synchronized void shift(String place, Duration by) {
        Duration offset = offsets.merge(place, by, Duration::plus);
        try {
            Path next = Files.writeString(folder.resolve("next"), "%+d%n".formatted(offset.toSeconds()));
            Files.move(next, folder.resolve(place), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** libfaketime leaves shared memory behind when its process is killed. */
    @Override
    public void close() throws IOException {
        for (File file : sharedMemory()) {
            long pid = Long.parseLong(file.getName().replaceAll("\\D", ""));
            if (!sharedBefore.contains(file) && ProcessHandle.of(pid).isEmpty()) {
                Files.deleteIfExists(file.toPath());
            }
        }
    }

    private static List<File> sharedMemory() {
        return List.of(new File("/dev/shm").listFiles((folder, name) -> name.matches(".*faketime_s[he]m_\\d+")));
    }

    /** Debian has it in the folder of the machine's architecture. */
    private static Path library() {
        Optional<Path> found = Stream.of(new File("/usr/lib").listFiles())
                .map(folder -> folder.toPath().resolve("faketime/libfaketimeMT.so.1"))
                .filter(Files::exists)
                .findFirst();
        Prerequisites.here().require(found.isPresent(), "libfaketime is not installed");
        return found.orElseThrow();
    }
}
