package dev.stoker.examples;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.function.ForeachFunction;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.slf4j.LoggerFactory;

/** Makes the common mistake that its argument names, to show what Stoker says of it. */
public final class Mistakes {
    private Mistakes() {}

    public static void main(String[] args) throws ClassNotFoundException, IOException {
        try (SparkSession spark = SparkSession.builder().getOrCreate()) {
            switch (args[0]) {
                case "missing-path" -> spark.read().parquet("/data/orders").show();
                case "unknown-column" -> spark.range(3).select("price").show();
                case "udf" ->
                    spark.range(3)
                            .select(udf((UDF1<Long, Long>) Mistakes::price, DataTypes.LongType)
                                    .apply(col("id")))
                            .show();
                case "missing-class" -> Class.forName("org.postgresql.Driver");
                case "driver-heap" -> fillHeap();
                case "executor-heap" -> spark.range(1).foreach((ForeachFunction<Long>) row -> fillHeap());
                case "caught" -> exitAfterCatching(spark);
                default -> throw new IllegalArgumentException("There is no mistake named " + args[0]);
            }
        }
    }

    private static Long price(Long order) {
        throw new IllegalStateException("order " + order + " has no price");
    }

    private static void fillHeap() {
        List<long[]> blocks = new ArrayList<>();
        while (blocks.size() < Integer.MAX_VALUE) {
            blocks.add(new long[8 << 20]);
        }
    }

    /** The exception is in the log, but it is not why the program ends. */
    private static void exitAfterCatching(SparkSession spark) {
        try {
            price(0L);
        } catch (IllegalStateException e) {
            LoggerFactory.getLogger(Mistakes.class).warn("Going on without a price", e);
        }
        if (spark.range(3).count() < 10) {
            System.exit(3);
        }
    }
}
