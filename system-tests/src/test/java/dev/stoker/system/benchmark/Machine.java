package dev.stoker.system.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What Linux says about the machine and its processes. */
final class Machine {
    private static final double TICKS_A_SECOND = 100;

    private Machine() {}

    /** Waits until the machine has been nine tenths idle for a second, or for a minute. */
    static void settle() {
        for (int i = 0; i < 60; i++) {
            double before = busySeconds();
            pause(Duration.ofSeconds(1));
            if (busySeconds() - before < 0.1 * Runtime.getRuntime().availableProcessors()) {
                return;
            }
        }
        Report.line("warning", "%s", "the machine did not settle before the next measurement");
    }

    /** CPU time of all processes since the machine started. */
    static double busySeconds() {
        long[] ticks = Arrays.stream(line("/proc/stat", "cpu ").split(" +"))
                .mapToLong(Long::parseLong)
                .toArray();
        return (ticks[0] + ticks[1] + ticks[2] + ticks[5] + ticks[6]) / TICKS_A_SECOND;
    }

    static double cpuSeconds(long pid) {
        return ProcessHandle.of(pid)
                        .orElseThrow()
                        .info()
                        .totalCpuDuration()
                        .orElseThrow()
                        .toNanos()
                / 1e9;
    }

    static double residentMegabytes(long pid) {
        return Long.parseLong(line("/proc/" + pid + "/status", "VmRSS:").replace(" kB", "")) / 1024.0;
    }

    static void pause(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    /** Does the work for 0 up to {@code count} on as many threads as there are clients. */
    static void inParallel(int clients, int count, IntConsumer work) {
        AtomicInteger next = new AtomicInteger();
        Runnable client = () -> {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                work.accept(i);
            }
        };
        CompletableFuture.allOf(IntStream.range(0, clients)
                        .mapToObj(i -> CompletableFuture.runAsync(client, task -> new Thread(task).start()))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }

    private static String line(String file, String start) {
        try (Stream<String> lines = Files.lines(Path.of(file))) {
            return lines.filter(line -> line.startsWith(start))
                    .findFirst()
                    .orElseThrow()
                    .substring(start.length())
                    .strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
