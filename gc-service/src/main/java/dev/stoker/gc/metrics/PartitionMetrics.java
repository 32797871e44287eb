package dev.stoker.gc.metrics;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Input;
import dev.stoker.engine.Output;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ArchivedApplication;
import dev.stoker.events.Preemption;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Holds back what one partition has decided until it is committed. Streams closes a partition whose transaction fails, and what
 * was held back is then dropped along with its state.
 */
public final class PartitionMetrics implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(PartitionMetrics.class);

    private final StokerMetrics own;
    private final KubeflowMetrics kubeflow;
    private final LiveCounts live;
    private final Consumer<PartitionMetrics> onClose;
    private final List<Runnable> uncommitted = new ArrayList<>();

    /** A restored partition hears again of what has happened since its backup, which the lost installation may have counted. */
    private final Instant countsFrom;

    PartitionMetrics(
            StokerMetrics own,
            KubeflowMetrics kubeflow,
            LiveCounts live,
            @Nullable Instant restoredAt,
            Consumer<PartitionMetrics> onClose) {
        this.own = own;
        this.kubeflow = kubeflow;
        this.live = live;
        this.countsFrom = restoredAt == null ? Instant.MIN : restoredAt;
        this.onClose = onClose;
    }

    /** Adds an application that the partition held when it was opened to the gauges. Any thread may call it. */
    public void found(ApplicationStatus application) {
        live.replace(null, application);
    }

    /** Lets the partition's gauges be served. */
    public void foundAll() {
        live.complete();
    }

    public void deadLetter() {
        uncommitted.add(own::deadLetter);
    }

    public void decided(Input input, Decision decision) {
        if (input instanceof ApplicationInput.Disrupted disrupted) {
            Preemption preemption = disrupted.preemption();
            if (!preemption.at().isBefore(countsFrom)) {
                uncommitted.add(() -> own.count(preemption));
            }
        }
        // Not the decision itself, which holds all the JSON that it stores.
        Map<String, Long> counts = decision.counts();
        List<Output> outputs = decision.outputs();
        ApplicationStatus before = decision.previousStatus() instanceof ApplicationStatus status ? status : null;
        uncommitted.add(() -> {
            counts.forEach(own::count);
            count(before, outputs);
        });
    }

    @Override
    public void close() {
        onClose.accept(this);
    }

    /** It must not throw: Streams would take that for a failed commit. */
    void committed() {
        for (Runnable count : uncommitted) {
            try {
                count.run();
            } catch (RuntimeException bug) {
                LOG.error("Could not count a decision", bug);
            }
        }
        uncommitted.clear();
    }

    private void count(@Nullable ApplicationStatus before, List<Output> outputs) {
        ApplicationStatus after = null;
        ApplicationStatus archived = null;
        boolean removed = false;
        for (Output output : outputs) {
            if (output.value() instanceof ApplicationStatus published) {
                after = published;
            } else if (output.value() instanceof ArchivedApplication departed) {
                archived = departed.status();
            } else if (output.topic() == Topic.STATUS) {
                removed = true;
            }
        }
        live.replace(before, removed ? null : after);
        if (after == null) {
            return;
        }
        boolean successor = before != null && !before.uid().equals(after.uid());
        if (before != null && successor && archived != null) {
            // The one that is replaced gets no last status but that in the archive, which sums up its executors
            // differently.
            var unused = count(new Progress(before, archived.withExecutors(before.executors())));
        }
        if (count(new Progress(successor ? null : before, after))) {
            for (Output output : outputs) {
                if (output.value() instanceof ApplicationEvent event) {
                    own.count(event, after);
                }
            }
        }
    }

    /** Returns whether it was news. */
    private boolean count(Progress progress) {
        if (progress.predates(countsFrom)) {
            return false;
        }
        own.count(progress);
        kubeflow.count(progress);
        return true;
    }
}
