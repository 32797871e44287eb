package dev.stoker.service.topics;

import java.util.List;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/** Logs what is wrong with the topics but stops nothing, each time that it begins. */
final class TopicWarnings {
    private static final Logger LOG = Logger.getLogger(TopicWarnings.class);

    private final String prefix;
    private volatile List<String> underReplicated = List.of();
    private int advisedReplicas;
    private boolean blindToSettings;
    private boolean blindToInventory;

    TopicWarnings(String prefix) {
        this.prefix = prefix;
    }

    int underReplicated() {
        return underReplicated.size();
    }

    void review(TopicProbe.TopicSnapshot snapshot) {
        List<String> few = snapshot.where(topic -> topic.replicas() < snapshot.replicas());
        // Brokers come up one by one, and the advice for two is wrong once there are three.
        if (!underReplicated.containsAll(few) || (!few.isEmpty() && snapshot.replicas() > advisedReplicas)) {
            advisedReplicas = snapshot.replicas();
            LOG.warnf(
                    "These topics have fewer than %d replicas, so the loss of a broker may lose them: %s. Add replicas with"
                            + " kafka-reassign-partitions.sh, and with three set min.insync.replicas=2. Or set"
                            + " stoker.replication-factor to the number that you want.",
                    snapshot.replicas(), few.stream().map(prefix::concat).collect(Collectors.joining(", ")));
        }
        underReplicated = few;

        boolean noSettings = !snapshot.where(topic -> topic.settings().equals(TopicState.Configs.UNKNOWN))
                .isEmpty();
        if (noSettings && !blindToSettings) {
            LOG.warnf(
                    "A wrong cleanup.policy would go unnoticed: give this service DescribeConfigs on the topics %s*",
                    prefix);
        }
        blindToSettings = noSettings;

        if (snapshot.inventory() == null && !blindToInventory) {
            LOG.warnf(
                    "A topic that is lost while this service is down would go unnoticed: give it Read on %s%s",
                    prefix, TopicInventory.SUFFIX);
        }
        blindToInventory = snapshot.inventory() == null;
    }
}
