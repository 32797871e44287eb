package dev.stoker.examples;

import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Estimates pi from random points in a square. The optional arguments are the number of tasks, and the time for which
 * a schedule started it.
 */
public final class Pi {
    private static final int POINTS_PER_TASK = 2_000_000;

    private record Sample(String executor, long inCircle) implements Serializable {}

    private Pi() {}

    public static void main(String[] args) {
        int tasks = args.length > 0 ? Integer.parseInt(args[0]) : 10;
        if (args.length > 1) {
            System.out.println("Scheduled for " + args[1]);
        }
        try (JavaSparkContext spark = new JavaSparkContext(new SparkConf())) {
            List<Integer> seeds = IntStream.range(0, tasks).boxed().toList();
            List<Sample> samples =
                    spark.parallelize(seeds, tasks).map(Pi::sample).collect();
            long points = (long) tasks * POINTS_PER_TASK;
            double pi = 4.0 * samples.stream().mapToLong(Sample::inCircle).sum() / points;
            List<String> executors =
                    samples.stream().map(Sample::executor).distinct().sorted().toList();
            System.out.println("Pi is roughly " + pi + " (" + points + " points, on executor "
                    + String.join(", ", executors) + ")");
        }
    }

    private static Sample sample(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long inCircle = 0;
        for (int i = 0; i < POINTS_PER_TASK; i++) {
            double x = random.nextDouble();
            double y = random.nextDouble();
            if (x * x + y * y <= 1) {
                inCircle++;
            }
        }
        return new Sample(SparkEnv.get().executorId(), inCircle);
    }
}
