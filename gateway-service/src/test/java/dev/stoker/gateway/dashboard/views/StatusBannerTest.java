package dev.stoker.gateway.dashboard.views;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StatusBannerTest {

    @Test
    void theRootCauseIsPickedFromBetweenAStackTraceAndSparksFarewell() {
        assertThat(errorIn("""
                Exception in thread "main" org.apache.spark.SparkException: Job aborted.
                \tat com.example.Etl.main(Etl.java:9)
                Caused by: java.io.FileNotFoundException: s3a://in/day=31
                \t... 12 more
                25/03/01 03:00:00 INFO ShutdownHookManager: Shutdown hook called""")).isEqualTo("Caused by: java.io.FileNotFoundException: s3a://in/day=31");
    }

    @Test
    void soIsPythonsAndNoneIsMadeUp() {
        assertThat(errorIn("Traceback (most recent call last):\n  File \"a.py\"\nKeyError: 'day'\nbye"))
                .isEqualTo("KeyError: 'day'");
        assertThat(errorIn("No Error here\nINFO Errors: 0")).isNull();
        assertThat(errorIn(null)).isNull();
    }

    private static String errorIn(String logTail) {
        return new StatusBanner("Failed", "", null, logTail).error();
    }
}
