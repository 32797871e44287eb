package dev.stoker.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.PodMarks;
import dev.stoker.events.RecordJson;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.sandbox.Service;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Records;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Watches the API server and the topics over connections of its own, and writes the {@link History}. */
final class Witness implements AutoCloseable {
    private static final List<Topic> COMPACTED = List.of(Topic.STATUS, Topic.SPECS, Topic.DRIVERS, Topic.LAUNCHES);

    final Map<ApplicationKey, History.Expectation> expectations = new ConcurrentHashMap<>();
    final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    final Set<String> unreadable = ConcurrentHashMap.newKeySet();

    private final Installation stoker;
    private final Cluster cluster;
    private final SharedIndexInformer<Pod> pods;
    private final CompletableFuture<Void> reader;
    private final List<RequestAnswered> answers = new ArrayList<>();
    private final List<ApplicationEvent> events = new ArrayList<>();
    private final List<DeadLetter> deadLetters = new ArrayList<>();
    private final List<History.DriverChange> drivers = new ArrayList<>();
    private final Map<ApplicationKey, ApplicationStatus> statuses = new HashMap<>();
    private final Set<ApplicationKey> removed = new HashSet<>();
    private final Map<String, Set<String>> liveKeys = new HashMap<>();
    private final List<String> errors = new ArrayList<>();
    private volatile boolean closed;

    Witness(Installation stoker, Cluster cluster) {
        this.stoker = stoker;
        this.cluster = cluster;
        this.pods = cluster.client()
                .pods()
                .inAnyNamespace()
                .withLabels(Map.of(PodMarks.INSTALLATION, stoker.name(), PodMarks.ROLE, "driver"))
                .inform(new ResourceEventHandler<>() {
                    @Override
                    public void onAdd(Pod pod) {
                        saw(pod, true);
                    }

                    @Override
                    public void onUpdate(Pod before, Pod pod) {
                        saw(pod, true);
                    }

                    @Override
                    public void onDelete(Pod pod, boolean unseen) {
                        saw(pod, false);
                    }
                });
        this.reader = CompletableFuture.runAsync(this::readTopics, work -> new Thread(work, "witness").start());
    }

    synchronized Optional<ApplicationStatus> status(ApplicationKey key) {
        return Optional.ofNullable(statuses.get(key));
    }

    ApplicationStatus await(ApplicationKey key, Predicate<ApplicationStatus> wanted) {
        return Waits.await(key.toString())
                .atMost(Pace.PATIENCE)
                .until(() -> status(key), status -> status.filter(wanted).isPresent())
                .orElseThrow();
    }

    /** @param namespaces where nothing but the objects of applications that still exist may be */
    History history(List<String> namespaces) {
        assertThat(reader).as("the witness's reader").isNotDone();
        Map<String, Map<ApplicationKey, ApplicationStatus>> readModels = new HashMap<>();
        stoker.processes(Service.GATEWAY)
                .forEach(gateway -> readModels.put(gateway.url().toString(), list(new Api(gateway.url()))));
        List<String> leftovers = new ArrayList<>();
        namespaces.forEach(namespace -> leftovers.addAll(cluster.objects(namespace)));
        errors.addAll(stoker.newErrors());
        synchronized (this) {
            liveKeys.forEach((topic, keys) -> keys.stream()
                    .filter(key -> removed.contains(applicationOf(key)))
                    .forEach(key -> leftovers.add(key + " on " + topic)));
            return new History(
                    Map.copyOf(expectations),
                    Set.copyOf(acknowledged),
                    List.copyOf(answers),
                    List.copyOf(events),
                    List.copyOf(drivers),
                    Map.copyOf(statuses),
                    Set.copyOf(removed),
                    readModels,
                    Set.copyOf(unreadable),
                    List.copyOf(deadLetters),
                    leftovers,
                    List.copyOf(errors));
        }
    }

    @Override
    public void close() {
        closed = true;
        pods.close();
    }

    private synchronized void saw(Pod pod, boolean exists) {
        AttemptId attempt = PodMarks.attemptOf(
                        stoker.name(),
                        pod.getMetadata().getNamespace(),
                        pod.getMetadata().getLabels())
                .orElseThrow();
        drivers.add(
                new History.DriverChange(attempt, pod.getMetadata().getUid(), exists && !PodStatuses.hasEnded(pod)));
    }

    private void readTopics() {
        Map<String, Object> settings = stoker.records().settings();
        settings.put("isolation.level", "read_committed");
        settings.put("auto.offset.reset", "earliest");
        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(Stream.concat(COMPACTED.stream(), Stream.of(Topic.EVENTS, Topic.DEAD_LETTERS))
                    .flatMap(topic -> consumer.partitionsFor(stoker.records().name(topic)).stream())
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList());
            while (!closed) {
                consumer.poll(Duration.ofMillis(500)).forEach(this::saw);
                // Batches what it fetches, to leave the machine to the services.
                Pace.pause(Duration.ofMillis(50));
            }
        }
    }

    private synchronized void saw(ConsumerRecord<String, byte[]> record) {
        Set<String> keys = liveKeys.computeIfAbsent(record.topic(), topic -> new HashSet<>());
        if (record.value() == null) {
            keys.remove(record.key());
            if (record.topic().equals(stoker.records().name(Topic.STATUS))) {
                removed.add(applicationOf(record.key()));
            }
            return;
        }
        TopicRecord value = Records.read(record, TopicRecord.class).orElse(null);
        if (value instanceof RequestAnswered answer) {
            answers.add(answer);
        } else if (value instanceof ApplicationEvent event) {
            events.add(event);
        } else if (value instanceof DeadLetter letter) {
            deadLetters.add(letter);
        } else if (value != null) {
            keys.add(record.key());
        }
        if (value instanceof ApplicationStatus status) {
            statuses.put(status.key(), status);
            removed.remove(status.key());
        }
    }

    private static ApplicationKey applicationOf(String recordKey) {
        String[] parts = recordKey.split("/", -1);
        return new ApplicationKey(parts[0], parts[1]);
    }

    private static Map<ApplicationKey, ApplicationStatus> list(Api gateway) {
        Map<ApplicationKey, ApplicationStatus> listed = new HashMap<>();
        String cursor = "";
        while (true) {
            JsonNode page =
                    gateway.get(Api.APPLICATIONS + "?limit=1000" + cursor).json();
            for (JsonNode item : page.path("items")) {
                ApplicationStatus status = RecordJson.mapper().convertValue(item, ApplicationStatus.class);
                listed.put(status.key(), status);
            }
            if (!page.hasNonNull("next")) {
                return listed;
            }
            cursor = "&cursor=" + page.get("next").asText();
        }
    }
}
