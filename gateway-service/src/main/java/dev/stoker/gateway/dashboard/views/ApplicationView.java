package dev.stoker.gateway.dashboard.views;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorExit;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.State;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One application's page.
 *
 * @param history oldest first
 * @param manifest the user's document, redacted
 * @param openable its schedule and its queue, if the reader can open them
 */
public record ApplicationView(
        ApplicationStatus status,
        List<ApplicationEvent> history,
        @Nullable JsonNode manifest,
        Rights rights,
        Set<ObjectKey> openable,
        Instant now) {
    private static final int EXECUTORS_SHOWN = 200;

    public Badge badge() {
        return Badge.of(status.state());
    }

    public StatusBanner banner() {
        return StatusBanner.of(status, rights.logs(), now);
    }

    public @Nullable Timeline timeline() {
        return Timeline.of(status, history, now);
    }

    public Affiliation affiliation() {
        return Affiliation.of(status, openable);
    }

    public String api() {
        return Links.api(status.key());
    }

    public String namespaceLink() {
        return Links.with("/", Map.of("namespace", status.namespace()));
    }

    public SparkUiView sparkUi() {
        return SparkUiView.of(status);
    }

    /** Of the last attempt, once the Spark UI is gone. */
    public @Nullable String historyServer() {
        List<AttemptFigures> attempts = attempts();
        return attempts.isEmpty() || status.state() == State.RUNNING
                ? null
                : attempts.get(attempts.size() - 1).history();
    }

    public List<AttemptFigures> attempts() {
        return status.attempts().stream()
                .map(attempt -> AttemptFigures.of(attempt, now))
                .toList();
    }

    /** Of all attempts. */
    public @Nullable String usage() {
        return status.usage() == null ? null : status.usage().at(now).describe();
    }

    /** Of the last attempt. */
    public List<ExecutorExit> executorExits() {
        return status.attempts().isEmpty()
                ? List.of()
                : Objects.requireNonNullElse(
                        status.attempts().get(status.attempts().size() - 1).executorExits(), List.of());
    }

    /** The buttons that make sense in this state, for this reader. */
    public List<ActionButton> actions() {
        State state = status.state();
        if (status.removedAt() != null) {
            return List.of();
        }
        List<ActionButton> actions = new ArrayList<>();
        if (rights.update() && !status.deleting()) {
            // An object's own spec.suspend decides for an application that came from kubectl.
            if (status.resource() == null && !state.isFinal()) {
                actions.add(state == State.SUSPENDED ? ActionButton.RESUME : ActionButton.SUSPEND);
            }
            if (!state.isFinal()) {
                actions.add(ActionButton.STOP);
            }
            if (state != State.SUSPENDED) {
                actions.add(ActionButton.RESTART);
            }
        }
        if (rights.delete() && status.resource() == null && !status.deleting()) {
            actions.add(ActionButton.DELETE);
        }
        return actions;
    }

    /** The form that edits its manifest. An object's is edited with kubectl, and one that was lost with its topic is empty. */
    public @Nullable String rerun() {
        boolean editable = manifest != null && !manifest.isEmpty() && status.resource() == null && !status.deleting();
        return editable && rights.create() && rights.update() ? Links.page(status.key()) + "/rerun" : null;
    }

    public List<Milestone> milestones() {
        List<Milestone> all = new ArrayList<>();
        add(all, "Submitted", status.submittedAt());
        QueuePlace place = status.queue();
        if (place != null) {
            add(all, "Queued", place.since());
            add(all, "Admitted", place.admittedAt());
        }
        add(all, "Started", status.startedAt());
        add(all, "Finished", status.finishedAt());
        add(all, "Next attempt", status.nextAttemptAt());
        add(all, "Expires", status.expiresAt());
        add(all, "Removed", status.removedAt());
        return all;
    }

    public String format() {
        return switch (status.format()) {
            case KUBEFLOW -> "kubeflow";
            case APACHE -> "Apache";
            case WATSONX -> "watsonx.data";
        };
    }

    public List<Link> labels() {
        return status.labels().entrySet().stream()
                .map(label -> label.getKey() + "=" + label.getValue())
                .sorted()
                .map(label -> new Link(label, Links.with("/", Map.of("label", label))))
                .toList();
    }

    public List<ExecutorPod> executors() {
        return status.executors().pods().entrySet().stream()
                .limit(EXECUTORS_SHOWN)
                .map(pod -> new ExecutorPod(pod.getKey(), pod.getValue()))
                .sorted(Comparator.comparing(
                                (ExecutorPod executor) -> executor.id().length())
                        .thenComparing(ExecutorPod::id))
                .toList();
    }

    public long finishedExecutors() {
        return status.executors().finished();
    }

    /** Newest first. */
    public List<HistoryLine> events() {
        List<HistoryLine> events = new ArrayList<>(history.stream()
                .map(event -> new HistoryLine(event, new Moment(event.at(), now)))
                .toList());
        Collections.reverse(events);
        return events;
    }

    public @Nullable String spec() {
        return manifest == null ? null : ShownManifest.of(manifest, status.namespace());
    }

    private void add(List<Milestone> milestones, String label, @Nullable Instant at) {
        if (at != null) {
            milestones.add(new Milestone(label, new Moment(at, now)));
        }
    }

    /** A time in the application's life. */
    public record Milestone(String label, Moment moment) {}

    /** A text that leads somewhere. */
    public record Link(String text, String href) {}

    /** A line of the history. */
    public record HistoryLine(ApplicationEvent event, Moment moment) {
        public String tone() {
            if (event.warning()) {
                return event.state() == State.FAILED ? "bad" : "wait";
            }
            return event.reason().equals("Succeeded") ? "good" : "idle";
        }
    }

    /** An executor's pod, whose name ends in Spark's id for it. */
    public record ExecutorPod(String pod, ExecutorCounts.Phase phase) {
        public String id() {
            return pod.substring(pod.lastIndexOf('-') + 1);
        }

        public Badge badge() {
            return switch (phase) {
                case PENDING -> new Badge("pending", "wait");
                case RUNNING -> new Badge("running", "run");
                case COMPLETED -> new Badge("finished", "idle");
                case FAILED -> new Badge("failed", "bad");
            };
        }
    }
}
