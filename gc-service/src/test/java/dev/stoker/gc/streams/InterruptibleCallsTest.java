package dev.stoker.gc.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.kafka.Futures;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.errors.InterruptException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class InterruptibleCallsTest {
    private final InterruptibleCalls calls = new InterruptibleCalls();

    @Test
    void aCallThatIsNeverAnsweredEndsAndItsCallerCanCleanUp() {
        assertThatThrownBy(() -> calls.run(() -> {
                    new Thread(calls::interrupt).start();
                    Futures.await(new CompletableFuture<>());
                }))
                .isInstanceOf(InterruptException.class);

        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void aCallerThatHasReturnedIsLeftAlone() {
        calls.run(() -> {});

        calls.interrupt();

        assertThat(Thread.interrupted()).isFalse();
    }
}
