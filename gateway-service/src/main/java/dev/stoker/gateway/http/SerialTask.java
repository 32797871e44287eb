package dev.stoker.gateway.http;

import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Runs a stream's step on a worker whenever it is woken, never two at once, and holds no thread in between. */
public final class SerialTask {

    private final Executor workers;
    private final StreamingResponse stream;
    private final Supplier<CompletionStage<?>> step;
    private final AtomicInteger wakes = new AtomicInteger();

    /** @param step counts as running until its result completes; a failure ends the stream */
    public SerialTask(Executor workers, StreamingResponse stream, Supplier<CompletionStage<?>> step) {
        this.workers = workers;
        this.stream = stream;
        this.step = step;
    }

    /** Makes sure that a step begins after this call. It returns at once. */
    public void wake() {
        if (wakes.getAndUpdate(count -> Math.min(count + 1, 2)) == 0) {
            workers.execute(this::run);
        }
    }

    private void run() {
        wakes.set(1);
        try {
            var unused = step.get().whenComplete((done, failure) -> {
                if (failure != null) {
                    stream.fail(failure);
                } else if (wakes.decrementAndGet() > 0) {
                    workers.execute(this::run);
                }
            });
        } catch (RuntimeException e) {
            stream.fail(e);
        }
    }
}
