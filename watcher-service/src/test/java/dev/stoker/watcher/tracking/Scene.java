package dev.stoker.watcher.tracking;

import dev.stoker.events.DriverReport;
import dev.stoker.events.Launch;
import dev.stoker.events.Preemption;
import dev.stoker.watcher.FakeEventLoop;
import dev.stoker.watcher.TestPod;
import dev.stoker.watcher.diagnosis.LogScanner;
import dev.stoker.watcher.evidence.PodEvidence.Presence;
import dev.stoker.watcher.evidence.PodFacts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** A tracker that stands by, with all around it faked. */
final class Scene implements ReportSink, PodLookups, DriverLogs {
    static final Duration EVENT_WAIT = Duration.ofSeconds(2);
    static final Duration INTERVAL = Duration.ofMillis(500);

    static final Duration CHECKS = Duration.ofMinutes(1);

    final FakeEventLoop loop = new FakeEventLoop();
    final PodTracker tracker =
            new PodTracker(loop, this, this, this, new PodTracker.Timing(EVENT_WAIT, INTERVAL, CHECKS));
    final List<DriverReport> reports = new ArrayList<>();
    final List<Preemption> preemptions = new ArrayList<>();
    CompletableFuture<Optional<PodFacts>> found = CompletableFuture.completedFuture(Optional.empty());
    CompletableFuture<Optional<String>> log = CompletableFuture.completedFuture(Optional.empty());

    final List<BooleanSupplier> reads = new ArrayList<>();
    final List<String> glances = new ArrayList<>();

    static Scene leading() {
        Scene scene = new Scene();
        scene.tracker.lead("first");
        return scene;
    }

    void sees(TestPod pod) {
        tracker.onPod(pod.facts());
    }

    void seesGo(TestPod pod) {
        sees(pod);
        tracker.onGone(pod.uid(), Presence.GONE);
    }

    void hears(TestPod pod) {
        tracker.onEvent(pod.lastSaid());
    }

    void launched(TestPod pod) {
        tracker.onLaunch(pod.uid(), new Launch(TestPod.ATTEMPT, "etl-driver", pod.uid(), true));
    }

    <T> List<T> all(Class<T> type) {
        return reports.stream().filter(type::isInstance).map(type::cast).toList();
    }

    <T> T last(Class<T> type) {
        return all(type).get(all(type).size() - 1);
    }

    @Override
    public void report(DriverReport report) {
        reports.add(report);
    }

    @Override
    public void preempted(Preemption preemption) {
        preemptions.add(preemption);
    }

    @Override
    public CompletableFuture<Optional<PodFacts>> driver(Launch launch) {
        return found.copy();
    }

    @Override
    public CompletableFuture<Optional<LogScanner>> keep(PodFacts pod, BooleanSupplier wanted) {
        reads.add(wanted);
        return log.thenApply(text -> text.map(LogScanner::of));
    }

    @Override
    public CompletableFuture<Optional<LogScanner>> glance(PodFacts pod) {
        glances.add(pod.uid());
        return log.thenApply(text -> text.map(LogScanner::of));
    }
}
