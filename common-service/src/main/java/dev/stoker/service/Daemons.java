package dev.stoker.service;

import java.util.concurrent.ThreadFactory;

/** Threads that do not keep the process alive. */
public final class Daemons {
    private Daemons() {}

    /** Work that ends when its thread is interrupted. */
    @FunctionalInterface
    public interface Interruptible {
        void run() throws InterruptedException;
    }

    public static ThreadFactory named(String name) {
        return work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    /** A thread that is not yet started. */
    public static Thread thread(String name, Interruptible work) {
        return named(name).newThread(() -> {
            try {
                work.run();
            } catch (InterruptedException stopped) {
                Thread.currentThread().interrupt();
            }
        });
    }
}
