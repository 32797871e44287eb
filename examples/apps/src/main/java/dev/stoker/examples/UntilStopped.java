package dev.stoker.examples;

import java.time.Duration;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs a small job on its executors every few seconds, as a streaming application would, until it is stopped. */
public final class UntilStopped {
    private static final Duration PAUSE = Duration.ofSeconds(5);

    private UntilStopped() {}

    public static void main(String[] args) throws InterruptedException {
        try (JavaSparkContext spark = new JavaSparkContext(new SparkConf())) {
            for (long batch = 1; ; batch++) {
                long sum = spark.parallelize(List.of(batch, batch + 1, batch + 2), 1)
                        .reduce(Long::sum);
                System.out.println("Batch " + batch + " sums to " + sum);
                Thread.sleep(PAUSE.toMillis());
            }
        }
    }
}
