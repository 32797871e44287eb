package dev.stoker.system.backup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.PodMarks;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import dev.stoker.events.State;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A full queue with waiters, a schedule whose tick waits for its active run, and a backfill. No driver ends by itself, so
 * whatever starts out of turn or twice is still there when {@link #assertGoesOn} looks.
 */
public final class WaitingWork {
    private static final String QUEUE = "line";
    private static final String FORBIDDING = "forbidding";
    private static final String BACKFILLED = "backfilled";
    private static final List<String> SCHEDULES = List.of(FORBIDDING, BACKFILLED);
    private static final int PLACES = 2;

    private final Cluster cluster;
    private final String namespace;

    /** All that have joined the queue, in the order in which they must run. */
    private final List<String> line = new ArrayList<>();

    /** How many of them have ended, and as many runs of each schedule. */
    private int ended;

    public WaitingWork(Cluster cluster, String namespace, Api api) {
        this.cluster = cluster;
        this.namespace = namespace;
        api.send("POST", "/api/v1/queues", Manifest.queue(namespace, QUEUE, Map.of("maxApplications", PLACES)))
                .expect(201);
        create(api, FORBIDDING, "@every 1s");
        create(api, BACKFILLED, "0 0 1 1 *");
        api.send("POST", path(ScheduleStatus.KIND, BACKFILLED) + "/backfill?from=2010-01-01&to=2020-01-01", new byte[0])
                .expect(200, 202);
        for (int count = 0; count < PLACES + 2; count++) {
            line.add(join(api, 0));
        }
        line.add(PLACES, join(api, 5));
        assertInOrder(api);
    }

    /** Ends one application of the queue and each schedule's run. The next of each must start, and no other. */
    public void assertGoesOn(Api api) {
        List<String> ending = new ArrayList<>(List.of(line.get(ended)));
        SCHEDULES.forEach(
                name -> ending.add(awaitActiveRun(api, name).runs().get(0).name()));
        ending.forEach(name -> cluster.node().exit(cluster.awaitDriver(namespace, name, 1), 0));
        ended++;
        line.add(join(api, 0));
        assertInOrder(api);
    }

    public void assertSchedulesTakeTheirRunsWithThem(Api api) {
        for (String name : SCHEDULES) {
            List<ScheduledRun> runs = awaitActiveRun(api, name).runs();
            api.send("DELETE", path(ScheduleStatus.KIND, name), new byte[0]).expect(200, 202);
            Waits.await("the removal of " + name)
                    .until(() -> api.get(path(ScheduleStatus.KIND, name)).code() == 404);
            runs.forEach(run -> api.awaitGone(namespace, run.name()));
            assertThat(drivers(name)).isEmpty();
        }
    }

    private void assertInOrder(Api api) {
        List<String> started = line.subList(0, ended + PLACES);
        List<String> waiting = line.subList(ended + PLACES, line.size());
        started.subList(ended, started.size()).forEach(name -> api.awaitState(namespace, name, State.RUNNING));
        QueueStatus queue = await(api, QueueStatus.KIND, QUEUE, QueueStatus::of, status -> status.next()
                .equals(waiting));
        assertThat(queue.running()).isEqualTo(PLACES);
        for (String name : SCHEDULES) {
            List<ScheduledRun> runs = awaitActiveRun(api, name).runs();
            assertThat(runs).extracting(ScheduledRun::scheduledAt).doesNotHaveDuplicates();
            assertThat(runs.subList(1, runs.size())).allMatch(run -> run.state() == State.SUCCEEDED);
            assertThat(drivers(name))
                    .containsExactlyInAnyOrderElementsOf(
                            runs.stream().map(ScheduledRun::name).toList());
        }
        assertThat(drivers(QUEUE)).containsExactlyInAnyOrderElementsOf(started);
    }

    private ScheduleStatus awaitActiveRun(Api api, String name) {
        return await(
                api,
                ScheduleStatus.KIND,
                name,
                ScheduleStatus::of,
                status -> status.runs().size() == ended + 1
                        && status.runs().get(0).state() == State.RUNNING);
    }

    private <T> T await(Api api, String kind, String name, Function<ObjectStatus, T> read, Predicate<T> wanted) {
        return Waits.await(name)
                .until(() -> read.apply(api.get(path(kind, name)).expect(200).as(ObjectStatus.class)), wanted);
    }

    /** Names go down, so that their order is not that of arrival. */
    private String join(Api api, int priority) {
        String name = QUEUE + "-" + (99 - line.size());
        api.submit(small(name)
                .label(QueuePlace.LABEL, QUEUE)
                .annotation("stoker.dev/priority", Integer.toString(priority)));
        api.await(namespace, name, WaitingWork::hasBeenHeard);
        return name;
    }

    private static boolean hasBeenHeard(ApplicationStatus status) {
        QueuePlace place = status.queue();
        return place != null && (place.position() != null || place.admittedAt() != null);
    }

    private void create(Api api, String name, String cron) {
        Manifest schedule = small(name)
                .scheduled(cron)
                .with("/spec/concurrencyPolicy", "Forbid")
                .with("/spec/successfulRunHistoryLimit", 20);
        api.send("POST", "/api/v1/schedules", schedule).expect(201);
    }

    private Manifest small(String name) {
        return Manifest.kubeflow(namespace, name).with("/spec/driver/coreRequest", "10m");
    }

    /** The application of each driver pod whose name begins like that, ended or not. */
    private List<String> drivers(String start) {
        return cluster.client().pods().inNamespace(namespace).withLabel(PodMarks.APPLICATION).list().getItems().stream()
                .map(pod -> pod.getMetadata().getLabels().get(PodMarks.APPLICATION))
                .filter(name -> name.startsWith(start + "-"))
                .toList();
    }

    private String path(String kind, String name) {
        return "/api/v1/" + kind + "/" + namespace + "/" + name;
    }
}
