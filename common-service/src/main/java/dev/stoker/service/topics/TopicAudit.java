package dev.stoker.service.topics;

import dev.stoker.events.Topic;
import dev.stoker.kafka.KafkaNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Compares the topics that are there with the {@link TopicInventory}, and says what to do. It calls nothing.
 *
 * <p>A topic that the inventory does not name is taken as it is. One that it names under another id was lost: the
 * {@link TopicOwner} brings the new one into shape and records it as made anew, and the other services wait until gc
 * has published again. While there is any fault, nothing is changed.
 */
final class TopicAudit {
    /** Stands for the id of a topic that was lost before it was recorded. */
    private static final String UNKNOWN_ID = "unknown";

    private static final String RESTORE = "load a backup with `stoker restore` under a new stoker.topic-prefix";

    /** A change to Kafka. */
    sealed interface Fix {}

    record Create(TopicSpec topic, int partitions) implements Fix {}

    /** @param required whether the topic is of no use as it is */
    record Repair(TopicSpec topic, TopicState found, int partitions, boolean required) implements Fix {}

    /**
     * Kafka drops a topic's offsets along with it, but takes a commit for the new topic from a replica of gc that has not
     * noticed yet. Such an offset passes over records, and its leader epoch can hide the partition's leader for good.
     * Kafka refuses this fix while any replica is subscribed, and none subscribes again before the {@link AddToInventory}.
     */
    record DeleteOffsets(TopicSpec topic, int partitions) implements Fix {}

    record AddToInventory(TopicSpec topic, TopicInventory.Entry entry) implements Fix {}

    /**
     * The topics can be used when all three are empty.
     *
     * @param faults what only an administrator can cure, each with its cure
     * @param awaited the topics that gc has yet to make anew or to fill
     */
    record Plan(List<String> faults, List<Fix> fixes, Set<String> awaited) {}

    private final String prefix;
    private final int partitions;
    private final @Nullable TopicOwner owner;
    private final Map<String, TopicState> found;
    private final TopicInventory inventory;
    private final TopicInventory remembered;
    private final List<String> faults = new ArrayList<>();
    private final List<Fix> fixes = new ArrayList<>();
    private final Set<String> awaited = new TreeSet<>();

    /**
     * @param partitions of a topic that never existed
     * @param found by suffix
     * @param remembered the inventory as this process last used it, in case it was deleted along with another topic
     */
    TopicAudit(
            String prefix,
            int partitions,
            @Nullable TopicOwner owner,
            Map<String, TopicState> found,
            TopicInventory inventory,
            TopicInventory remembered) {
        this.prefix = prefix;
        this.partitions = partitions;
        this.owner = owner;
        this.found = found;
        this.inventory = inventory;
        Set<String> ids = found.values().stream().map(TopicState::id).collect(Collectors.toSet());
        boolean sameKafka = remembered.topics().values().stream().anyMatch(entry -> ids.contains(entry.id()));
        this.remembered = sameKafka ? remembered : TopicInventory.EMPTY;
    }

    Plan plan() {
        if (found.containsKey(KafkaNames.RESTORING_TOPIC)) {
            String fault = "A restore into these topics has not finished: wait for it, or run `stoker restore` again.";
            return new Plan(List.of(fault), List.of(), Set.of());
        }
        for (TopicSpec topic : TopicSpec.ALL) {
            TopicState state = found.get(topic.suffix());
            TopicInventory.Entry entry = inventory.topics().get(topic.suffix());
            TopicInventory.Entry earlier = remembered.topics().get(topic.suffix());
            if (entry == null && earlier != null && !topic.equals(TopicSpec.INVENTORY)) {
                fix(topic, new AddToInventory(topic, earlier));
            } else if (entry == null && state == null) {
                absent(topic);
            } else if (entry == null && state != null) {
                unrecorded(topic, state);
            } else if (entry != null && state != null && state.id().equals(entry.id())) {
                checkShape(topic, state, entry.partitions());
            } else if (entry != null) {
                lost(topic, entry, state);
            }
        }
        if (owner == null) {
            IntStream.range(0, changelogPartitions())
                    .forEach(partition ->
                            inventory.unpublished(partition).forEach(topic -> awaited.add(prefix + topic)));
        }
        return faults.isEmpty() ? new Plan(List.of(), fixes, awaited) : new Plan(faults, List.of(), Set.of());
    }

    /** Without an inventory, the other topics tell a new installation from one that has lost this topic. */
    private void absent(TopicSpec topic) {
        TopicState status = found.get(TopicSpec.of(Topic.STATUS).suffix());
        TopicState applications = found.get(TopicSpec.APPLICATIONS.suffix());
        if (inventory.topics().isEmpty() && applications != null && !topic.isOfLaterRelease()) {
            fix(
                    topic,
                    new AddToInventory(topic, new TopicInventory.Entry(UNKNOWN_ID, applications.partitions(), false)));
        } else if (!topic.isGcOwn()) {
            fixes.add(new Create(topic, partitions));
        } else if (owner == null) {
            return;
        } else if (topic.loss() == TopicSpec.Loss.FATAL && status != null && status.hasRecords()) {
            faults.add(fatal(topic));
        } else {
            fixes.add(new Create(topic, topic.isChangelog() ? changelogPartitions() : 1));
        }
    }

    private void unrecorded(TopicSpec topic, TopicState state) {
        if (topic.equals(TopicSpec.INVENTORY) && state.dropsRecordsOf(topic)) {
            fix(topic, new Repair(topic, state, state.partitions(), true));
            return;
        }
        checkShape(topic, state, state.partitions());
        if (owner != null) {
            fixes.add(new AddToInventory(topic, new TopicInventory.Entry(state.id(), state.partitions(), false)));
        }
    }

    private void lost(TopicSpec topic, TopicInventory.Entry entry, @Nullable TopicState state) {
        boolean accepted = owner != null && owner.acceptedLoss().equals(Optional.of(entry.id()));
        if (topic.loss() == TopicSpec.Loss.FATAL) {
            faults.add(fatal(topic));
        } else if (topic.loss() == TopicSpec.Loss.NEEDS_CONSENT && !accepted) {
            faults.add(
                    ("The topic %s was deleted, so a request or an idempotency key that is sent again would act again."
                                    + " To go on all the same, start gc with stoker.gc.accept-loss=%s. Or %s.")
                            .formatted(name(topic), entry.id(), RESTORE));
        } else if (state == null) {
            fix(topic, new Create(topic, entry.partitions()));
        } else if (state.partitions() > entry.partitions()) {
            faults.add(("The topic %s was made anew with %d partitions, and had %d. Delete it, and gc makes it anew."
                            + " If the broker creates topics by itself, stop Stoker first.")
                    .formatted(name(topic), state.partitions(), entry.partitions()));
        } else {
            boolean misshapen = state.partitions() < entry.partitions() || state.dropsRecordsOf(topic);
            fix(topic, new Repair(topic, state, entry.partitions(), misshapen));
            if (!misshapen) {
                if (TopicSpec.GC_INPUTS.contains(topic)) {
                    fix(topic, new DeleteOffsets(topic, entry.partitions()));
                }
                fix(topic, new AddToInventory(topic, new TopicInventory.Entry(state.id(), entry.partitions(), true)));
            }
        }
    }

    private void checkShape(TopicSpec topic, TopicState state, int recorded) {
        if (state.partitions() != recorded && !topic.equals(TopicSpec.INVENTORY)) {
            faults.add(
                    "The topic %s has %d partitions, and had %d, so an application's records would no longer meet. %s"
                            .formatted(
                                    name(topic),
                                    state.partitions(),
                                    recorded,
                                    topic.loss() != TopicSpec.Loss.RECOVERABLE
                                            ? "Take a backup with `stoker backup`, and " + RESTORE + "."
                                            : "Delete the topic, and gc makes it anew. " + topic.cost()));
        } else if (state.dropsRecordsOf(topic)) {
            faults.add("The topic %s has cleanup.policy=%s, under which Kafka drops records that Stoker needs. Run: %s"
                    .formatted(name(topic), state.policy(), setPolicy(name(topic), topic)));
        }
    }

    static String setPolicy(String name, TopicSpec topic) {
        return "kafka-configs.sh --alter --topic " + name + " --add-config cleanup.policy=" + topic.policy();
    }

    private void fix(TopicSpec topic, Fix fix) {
        if (owner == null) {
            awaited.add(name(topic));
        } else {
            fixes.add(fix);
        }
    }

    private String fatal(TopicSpec topic) {
        return ("The topic %s was deleted, and gc's state with it. Running drivers are left alone. To go on, %s,"
                        + " or start empty under a new one.")
                .formatted(name(topic), RESTORE);
    }

    /** Kafka Streams has a task for each partition of its widest input, and a changelog partition for each task. */
    private int changelogPartitions() {
        TopicInventory.Entry recorded = inventory.topics().get(TopicSpec.APPLICATIONS.suffix());
        if (recorded != null) {
            return recorded.partitions();
        }
        return TopicSpec.GC_INPUTS.stream()
                .map(input -> found.get(input.suffix()))
                .mapToInt(state -> state == null ? partitions : state.partitions())
                .max()
                .orElseThrow();
    }

    private String name(TopicSpec topic) {
        return prefix + topic.suffix();
    }
}
