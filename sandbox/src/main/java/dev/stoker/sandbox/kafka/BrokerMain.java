package dev.stoker.sandbox.kafka;

import kafka.Kafka;
import kafka.tools.StorageTool;

/** The broker's process. It formats a new data folder itself, which spares the start of a second JVM. */
public final class BrokerMain {
    private BrokerMain() {}

    /** Takes the properties file and the cluster id. */
    public static void main(String[] args) {
        String[] format = {"format", "--ignore-formatted", "--config", args[0], "--cluster-id=" + args[1]};
        int exitCode = StorageTool.execute(format, System.out);
        if (exitCode != 0) {
            System.exit(exitCode);
        }
        Kafka.main(new String[] {args[0]});
    }
}
