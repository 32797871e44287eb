package dev.stoker.system.faults;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.PodMarks;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Records;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Watches the API server and the topics over connections of its own, and writes the {@link History}. */
final class Witness implements AutoCloseable {
    private static final List<Topic> COMPACTED = List.of(Topic.STATUS, Topic.SPECS, Topic.DRIVERS, Topic.LAUNCHES);
    private static final Map<Topic, String> KINDS =
            Map.of(Topic.SCHEDULES, ScheduleStatus.KIND, Topic.QUEUES, QueueStatus.KIND);

    final Map<ApplicationKey, History.Expectation> expectations = new ConcurrentHashMap<>();
    final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    final Set<String> unreadable = ConcurrentHashMap.newKeySet();
    final ObjectWitness objects = new ObjectWitness();

    private final Installation stoker;
    private final Cluster cluster;
    private final SharedIndexInformer<Pod> pods;
    private final List<RequestAnswered> answers = new ArrayList<>();
    private final List<ApplicationEvent> events = new ArrayList<>();
    private final List<DeadLetter> deadLetters = new ArrayList<>();
    private final List<History.DriverChange> drivers = new ArrayList<>();
    private final Map<ApplicationKey, ApplicationStatus> statuses = new HashMap<>();
    private final Set<ApplicationKey> removed = new HashSet<>();
    private final Map<String, Set<String>> liveKeys = new HashMap<>();
    private final List<String> errors = new ArrayList<>();
    private final List<History.Permit> permits = new ArrayList<>();
    private final List<History.Loss> losses = new ArrayList<>();
    private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();

    /** What was seen before a restore, which may bring each back once. */
    private final Set<TopicRecord> restorable = new HashSet<>();

    private volatile CompletableFuture<Void> reader;
    private volatile boolean reading;
    private volatile Map<Topic, String> followedKinds = Map.of();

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
        resume();
    }

    /** From now on it also follows schedules and queues, for which the last release has no topics or routes. */
    void followObjects() {
        stopReading();
        followedKinds = KINDS;
        resume();
    }

    /** Call it before the request that lets this attempt's driver be deleted, or for a policy that does. */
    synchronized void permitDeletion(ApplicationKey key, int attempt) {
        permits.add(new History.Permit(key, attempt, drivers.size()));
    }

    /**
     * Stops reading until {@link #resume}, because these topics are about to be deleted. It forgets what the compacted
     * ones held, so an application whose status is not published again counts as lost.
     *
     * @param underWay the applications that may have events meanwhile
     */
    void expectLoss(Set<String> topics, Set<ApplicationKey> underWay, boolean restore) {
        stopReading();
        synchronized (this) {
            positions.keySet().removeIf(partition -> topics.contains(partition.topic()));
            liveKeys.keySet().removeAll(topics);
            if (topics.contains(stoker.records().name(Topic.STATUS))) {
                statuses.keySet().retainAll(removed);
            }
            KINDS.forEach((topic, kind) -> {
                if (topics.contains(stoker.records().name(topic))) {
                    objects.forget(kind);
                }
            });
            if (topics.contains(stoker.records().name(Topic.EVENTS))) {
                losses.add(new History.Loss(events.size(), Set.copyOf(underWay), restore));
                restorable.clear();
            }
            if (restore) {
                restorable.addAll(events);
                restorable.addAll(answers);
            }
        }
    }

    /** The topics must exist. It reads a new one from its beginning. */
    void resume() {
        reading = true;
        reader = CompletableFuture.runAsync(this::readTopics, work -> new Thread(work, "witness").start());
    }

    private void stopReading() {
        reading = false;
        reader.join();
    }

    /** The first answer, since a repeat gets another. */
    RequestAnswered awaitAnswer(String requestId) {
        return Pace.await("an answer to " + requestId)
                .pollInterval(Duration.ofMillis(100))
                .until(() -> answer(requestId), Optional::isPresent)
                .orElseThrow();
    }

    synchronized boolean hasAllAnswers() {
        return answers.stream()
                .map(RequestAnswered::requestId)
                .collect(Collectors.toSet())
                .containsAll(acknowledged);
    }

    private synchronized Optional<RequestAnswered> answer(String requestId) {
        return answers.stream()
                .filter(answer -> answer.requestId().equals(requestId))
                .findFirst();
    }

    synchronized Optional<ApplicationStatus> status(ApplicationKey key) {
        return Optional.ofNullable(statuses.get(key));
    }

    ApplicationStatus await(ApplicationKey key, Predicate<ApplicationStatus> wanted) {
        return Pace.await(key.toString())
                .pollInterval(Duration.ofMillis(250))
                .until(() -> status(key), status -> status.filter(wanted).isPresent())
                .orElseThrow();
    }

    /** What it has seen so far, without asking a gateway. */
    History history() {
        return history(Map.of(), Map.of(), new ArrayList<>());
    }

    /**
     * The same with what each gateway lists.
     *
     * @param namespaces where nothing at all may be
     */
    History history(List<String> namespaces) {
        Map<String, Map<ApplicationKey, ApplicationStatus>> readModels = new HashMap<>();
        Map<String, Map<ObjectKey, ObjectStatus>> objectReadModels = new HashMap<>();
        for (ServiceProcess gateway : stoker.processes(Service.GATEWAY)) {
            Api api = new Api(gateway.url());
            readModels.put(
                    stoker.place(gateway),
                    list(api, ObjectKey.APPLICATIONS, ApplicationStatus.class).stream()
                            .collect(Collectors.toMap(ApplicationStatus::key, status -> status)));
            objectReadModels.put(
                    stoker.place(gateway),
                    followedKinds.values().stream()
                            .flatMap(kind -> list(api, kind, ObjectStatus.class).stream())
                            .collect(Collectors.toMap(ObjectStatus::key, status -> status)));
        }
        List<String> leftovers = new ArrayList<>();
        namespaces.forEach(namespace -> leftovers.addAll(cluster.objects(namespace)));
        return history(readModels, objectReadModels, leftovers);
    }

    private History history(
            Map<String, Map<ApplicationKey, ApplicationStatus>> readModels,
            Map<String, Map<ObjectKey, ObjectStatus>> objectReadModels,
            List<String> leftovers) {
        if (reader.isCompletedExceptionally()) {
            reader.join();
        }
        List<String> newErrors = stoker.newErrors();
        synchronized (this) {
            errors.addAll(newErrors);
            ObjectHistory objectHistory = objects.history(objectReadModels);
            liveKeys.forEach((topic, keys) -> keys.stream()
                    .filter(key -> removed.contains(applicationOf(key))
                            || ObjectKey.parse(key)
                                    .filter(objectHistory.deleted()::contains)
                                    .isPresent())
                    .forEach(key -> leftovers.add(key + " on " + topic)));
            return new History(
                    Map.copyOf(expectations),
                    Set.copyOf(acknowledged),
                    List.copyOf(answers),
                    List.copyOf(events),
                    List.copyOf(drivers),
                    List.copyOf(permits),
                    List.copyOf(losses),
                    Map.copyOf(statuses),
                    Set.copyOf(removed),
                    readModels,
                    Set.copyOf(unreadable),
                    List.copyOf(deadLetters),
                    leftovers,
                    List.copyOf(errors),
                    objectHistory);
        }
    }

    @Override
    public void close() {
        reading = false;
        pods.close();
    }

    private synchronized void saw(Pod pod, boolean exists) {
        AttemptId attempt = PodMarks.attemptOf(
                        stoker.name(),
                        pod.getMetadata().getNamespace(),
                        pod.getMetadata().getLabels())
                .orElseThrow();
        objects.saw(pod);
        drivers.add(new History.DriverChange(
                attempt,
                pod.getMetadata().getUid(),
                exists && !PodStatuses.hasEnded(pod),
                !exists || pod.isMarkedForDeletion()));
    }

    private void readTopics() {
        Map<String, Object> settings = stoker.records().settings();
        settings.put("isolation.level", "read_committed");
        settings.put("auto.offset.reset", "earliest");
        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(Stream.of(COMPACTED, followedKinds.keySet(), List.of(Topic.EVENTS, Topic.DEAD_LETTERS))
                    .flatMap(Collection::stream)
                    .map(stoker.records()::name)
                    .flatMap(topic -> Pace.await("the topic " + topic)
                            .until(() -> consumer.partitionsFor(topic), partitions -> !partitions.isEmpty())
                            .stream())
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList());
            positions.forEach(consumer::seek);
            while (reading) {
                consumer.poll(Duration.ofMillis(500)).forEach(this::saw);
                // Batches what it fetches, to leave the machine to the services.
                Pace.pause(Duration.ofMillis(200));
            }
        }
    }

    private synchronized void saw(ConsumerRecord<String, byte[]> record) {
        positions.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
        Set<String> keys = liveKeys.computeIfAbsent(record.topic(), topic -> new HashSet<>());
        if (record.value() == null) {
            keys.remove(record.key());
            if (record.topic().equals(stoker.records().name(Topic.STATUS))) {
                removed.add(applicationOf(record.key()));
            } else if (KINDS.keySet().stream().map(stoker.records()::name).anyMatch(record.topic()::equals)) {
                objects.sawTombstone(ObjectKey.parse(record.key()).orElseThrow());
            }
            return;
        }
        TopicRecord value = Records.read(record, TopicRecord.class).orElse(null);
        if (restorable.remove(value)) {
            return;
        }
        if (value instanceof RequestAnswered answer) {
            answers.add(answer);
        } else if (value instanceof ApplicationEvent event) {
            events.add(event);
        } else if (value instanceof DeadLetter letter) {
            deadLetters.add(letter);
        } else if (value != null && !record.topic().equals(stoker.records().name(Topic.EVENTS))) {
            keys.add(record.key());
        }
        if (value instanceof ApplicationStatus status) {
            statuses.put(status.key(), status);
            removed.remove(status.key());
        } else if (value instanceof ObjectStatus status) {
            objects.saw(status);
        }
    }

    private static ApplicationKey applicationOf(String recordKey) {
        String[] parts = recordKey.split("/", -1);
        return new ApplicationKey(parts[0], parts[1]);
    }

    private static <T> List<T> list(Api gateway, String kind, Class<T> type) {
        List<T> listed = new ArrayList<>();
        String cursor = "";
        while (true) {
            JsonNode page = gateway.get(Client.route(kind) + "?limit=1000" + cursor)
                    .expect(200)
                    .json();
            for (JsonNode item : page.path("items")) {
                listed.add(RecordJson.mapper().convertValue(item, type));
            }
            if (!page.hasNonNull("next")) {
                return listed;
            }
            cursor = "&cursor=" + page.get("next").asText();
        }
    }
}
