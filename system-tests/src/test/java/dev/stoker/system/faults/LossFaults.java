package dev.stoker.system.faults;

import static dev.stoker.system.faults.Admins.result;
import static dev.stoker.system.faults.History.Expectation.ends;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.State;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Scratch;
import io.fabric8.kubernetes.api.model.Pod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.common.Uuid;

/**
 * Takes Kafka's data away while drivers start, run and end, and applies the cure of docs/recovery.md.
 *
 * <p>A request that is lost with its topic cannot be told from one that Stoker dropped. So each fault begins once all
 * requests have their answers, and the checker need excuse none.
 */
final class LossFaults {
    private static final Pattern ACCEPT_LOSS = Pattern.compile("(stoker\\.gc\\.accept-loss)=([\\w-]+)");

    private final Installation stoker;
    private final Cluster cluster;
    private final Admin kafka;
    private final Client client;
    private final Load load;
    private final ScheduleLoad schedules;
    private final QueueLoad queues;
    private final Residents residents;
    private final Witness witness;
    private final Audit audit;
    private final Outages outages;
    private final String prefix;

    LossFaults(
            Installation stoker,
            Cluster cluster,
            Admin kafka,
            Client client,
            Load load,
            ScheduleLoad schedules,
            QueueLoad queues,
            Residents residents,
            Witness witness,
            Audit audit,
            Outages outages) {
        this.stoker = stoker;
        this.cluster = cluster;
        this.kafka = kafka;
        this.client = client;
        this.load = load;
        this.schedules = schedules;
        this.queues = queues;
        this.residents = residents;
        this.witness = witness;
        this.audit = audit;
        this.outages = outages;
        this.prefix = stoker.name() + ".";
    }

    /** Topics that gc makes and fills again by itself. */
    void delete(List<String> suffixes, int applications, Random random) {
        Set<ApplicationKey> underWay = begin(applications, true, random);
        Set<String> topics = suffixes.stream().map(prefix::concat).collect(Collectors.toSet());
        witness.expectLoss(topics, underWay, false);
        outages.measure("topics deleted that need no cure", () -> {
            awaitMadeAnew(topics, delete(topics));
            witness.resume();
        });
        end();
    }

    void deleteReceipts(String suffix, int applications, Random random) {
        begin(applications, true, random);
        outages.measure("receipts deleted, and the loss accepted", () -> {
            delete(Set.of(prefix + suffix));
            MatchResult cure = ACCEPT_LOSS
                    .matcher(awaitRefusal("stoker.gc.accept-loss="))
                    .results()
                    .findFirst()
                    .orElseThrow();
            restart(stoker.processes(Service.GC), Map.of(cure.group(1), cure.group(2)), () -> {});
        });
        end();
    }

    /**
     * Backs up the busy system, loses a part of gc's state, and restores into that many partitions. An application that
     * came after the backup is lost, and its driver must run on until the administrator removes it. The
     * schedules are suspended meanwhile, because a run that comes and goes after the backup may run again.
     */
    void deleteAndRestore(String suffix, int partitions, int applications, Random random) {
        load.awaitStories();
        schedules.suspend();
        Set<ApplicationKey> underWay = begin(applications, false, random);
        Path file = Scratch.folder("backup").resolve("stoker.backup");
        command("backup", file);
        ApplicationKey late = load.key("after-the-backup");
        load.submit(late, "run", ends(State.RUNNING));
        Pod driver = load.awaitRunningDriver(late);

        delete(Set.of(prefix + suffix));
        awaitRefusal("stoker restore");
        outages.measure("restored from a backup", () -> {
            stoker.changeSetting("stoker.partitions", Integer.toString(partitions));
            load.partitions(partitions);
            restart(stoker.processes(), Map.of(), () -> {
                Set<String> topics = topics().keySet();
                witness.expectLoss(topics, underWay, true);
                witness.expectations.remove(late);
                delete(topics);
                command("restore", file, "--partitions", Integer.toString(partitions));
            });
            witness.resume();
        });
        end();

        awaitUnknown(stoker.api(), Set.of(late));
        witness.permitDeletion(late, 1);
        client.removeUnknownDriver(late);
        Pace.await("the removal of " + late)
                .until(() -> cluster.client().resource(driver).get() == null);
        schedules.resume();
    }

    /** Stops all, runs the same installation for a while under a prefix that has no topics, and goes back. */
    void startOnAnEmptyKafka(Installation.Builder plan, int applications, Random random) {
        begin(applications, true, random);
        Pace.together(stoker.processes(), replica -> replica.stop(Rollout.GRACE));
        try (Installation mistaken = plan.setting("stoker.topic-prefix", "wrong-" + random.nextInt(1_000_000) + ".")
                .start()) {
            Api api = mistaken.api();
            awaitUnknown(api, residents.running());
            // By the end of this one, an order to remove the others would have been carried out too.
            ApplicationKey key = load.key("on-the-empty-kafka");
            api.submit(Manifest.kubeflow(key.namespace(), key.name()).script("exit:0"));
            api.awaitState(key.namespace(), key.name(), State.SUCCEEDED);
            api.delete(key.namespace(), key.name()).expect(200, 202);
            api.awaitGone(key.namespace(), key.name());
            residents.assertObjectsRun();
            Pace.together(mistaken.processes(), replica -> replica.stop(Rollout.GRACE));
        }
        outages.measure("back from an empty Kafka", () -> stoker.processes().forEach(ServiceProcess::start));
        end();
    }

    /**
     * Returns the applications that are under way.
     *
     * @param laterPods whether retries, a backfill and the queue create further pods from now on
     */
    private Set<ApplicationKey> begin(int applications, boolean laterPods, Random random) {
        audit.settle();
        Set<ApplicationKey> underWay = new HashSet<>();
        if (laterPods) {
            schedules.backfill();
            underWay.addAll(queues.startUnattended(random));
        }
        underWay.addAll(load.startUnattended(applications, laterPods, random));
        Pace.await("all answers").until(witness::hasAllAnswers);
        underWay.addAll(residents.waiting());
        return underWay;
    }

    private void end() {
        stoker.awaitReady();
        audit.settle();
        residents.assertObjectsRun();
    }

    /** Returns the ids that they had. */
    private Set<Uuid> delete(Set<String> names) {
        Map<String, Uuid> before = topics();
        Set<Uuid> ids = names.stream().map(before::get).collect(Collectors.toSet());
        result(kafka.deleteTopics(names).all());
        stoker.records().forgetPartitions();
        return ids;
    }

    private void awaitMadeAnew(Set<String> names, Set<Uuid> oldIds) {
        Pace.await(names + " to be made anew")
                .until(
                        this::topics,
                        now -> now.keySet().containsAll(names) && Collections.disjoint(now.values(), oldIds));
    }

    private Map<String, Uuid> topics() {
        return result(kafka.listTopics().listings()).stream()
                .filter(topic -> topic.name().startsWith(prefix))
                .collect(Collectors.toMap(TopicListing::name, TopicListing::topicId));
    }

    /** Waits until every replica names the cure in its readiness, and returns that of one. */
    private String awaitRefusal(String cure) {
        for (ServiceProcess replica : stoker.processes()) {
            Pace.await(stoker.place(replica) + " to name the cure")
                    .untilAsserted(() -> assertThat(Audit.readiness(replica)).contains(cure));
        }
        return Audit.readiness(stoker.process(Service.GC));
    }

    private void restart(List<ServiceProcess> replicas, Map<String, String> settings, Runnable whileStopped) {
        Pace.together(replicas, replica -> replica.stop(Rollout.GRACE));
        whileStopped.run();
        replicas.forEach(replica -> stoker.replace(replica, Artifacts.locate(), settings));
    }

    private void command(String name, Path file, String... options) {
        List<String> command = new ArrayList<>(List.of(
                Artifacts.locate().root().resolve("bin/stoker").toString(),
                name,
                file.toString(),
                "--bootstrap-server",
                stoker.records().settings().get("bootstrap.servers").toString(),
                "--topic-prefix",
                prefix));
        command.addAll(List.of(options));
        ProcessBuilder program = new ProcessBuilder(command);
        program.environment().put("STOKER_NO_BUILD", "1");
        Programs.run(program, "").output();
    }

    private static void awaitUnknown(Api api, Set<ApplicationKey> wanted) {
        for (ApplicationKey key : wanted) {
            Pace.await("the driver of " + key + " among the unknown ones")
                    .until(() -> api.get(Client.UNKNOWN_DRIVERS + "?limit=1000&namespace=" + key.namespace())
                            .json()
                            .path("items")
                            .valueStream()
                            .map(item -> item.at("/id/name"))
                            .map(JsonNode::asText)
                            .anyMatch(key.name()::equals));
        }
    }
}
