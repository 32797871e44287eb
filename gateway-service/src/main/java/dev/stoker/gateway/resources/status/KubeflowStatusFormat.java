package dev.stoker.gateway.resources.status;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ApplicationStatus.Driver;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Reason;
import dev.stoker.events.SparkUi;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.model.Kueue;
import dev.stoker.gateway.resources.model.ObjectTimes;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.CurrentStatus.Phase;
import dev.stoker.spec.Conventions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The status of kubeflow's operator, as orchestrators read it.
 *
 * <p>Airflow takes any state but SUBMITTED to mean that the driver pod exists, and Flyte takes SUBMISSION_FAILED for
 * the end. So an application that has not had a driver yet stays SUBMITTED, also between refused submissions and in a
 * queue. {@code errorMessage} is the only text that kubeflow's CRD keeps, so it says why.
 */
final class KubeflowStatusFormat implements StatusFormat {
    private static final Set<String> TROUBLED = Set.of("FAILING", "FAILED", "PENDING_RERUN");
    private static final Set<String> WITHOUT_DRIVER = Set.of("PENDING_RERUN", "SUSPENDED");

    private record Status(
            ApplicationState applicationState,
            DriverInfo driverInfo,
            @Nullable String sparkApplicationId,
            @Nullable String submissionID,
            @Nullable String lastSubmissionAttemptTime,
            @Nullable String terminationTime,
            @Nullable Map<String, ExecutorCounts.Phase> executorState,
            long executionAttempts,
            long submissionAttempts) {}

    private record ApplicationState(String state, @Nullable String errorMessage) {}

    private record DriverInfo(
            @Nullable String podName,
            @Nullable String webUIServiceName,
            @Nullable String webUIAddress,
            @Nullable Integer webUIPort,
            @Nullable String webUIIngressName,
            @Nullable String webUIIngressAddress) {}

    @Override
    public CurrentStatus current(SparkObject object) {
        JsonNode status = object.status();
        Phase phase =
                switch (status.path("applicationState").path("state").asText()) {
                    case "" -> Phase.NEW;
                    case "COMPLETED", "FAILED" -> Phase.FINISHED;
                    case "SUCCEEDING" -> Phase.SUCCEEDING;
                    case "FAILING" -> Phase.FAILING;
                    case "PENDING_RERUN", "SUBMISSION_FAILED", "INVALIDATING", "SUSPENDING", "SUSPENDED", "RESUMING" ->
                        Phase.WAITING;
                    default -> Phase.LIVE;
                };
        String named = status.path("driverInfo").path("podName").asText();
        String usual = phase == Phase.NEW ? null : object.key().name() + "-driver";
        return new CurrentStatus(
                phase,
                status.path("executionAttempts").asLong(),
                status.path("submissionAttempts").asLong(),
                named.isEmpty() ? usual : named,
                ObjectTimes.parse(status.path("terminationTime")));
    }

    @Override
    public ObjectNode of(SparkObject object, ApplicationStatus application, String notice) {
        List<Attempt> attempts = application.attempts();
        Attempt last = attempts.isEmpty() ? null : attempts.get(attempts.size() - 1);
        Driver driver = application.driver();
        // The submitter also puts it on the pods, as their submission-id label.
        String sparkId = driver == null ? null : driver.sparkApplicationId();
        Instant finishedAt = application.finishedAt();
        String state = holdsKueuesQuota(object, application) ? "RUNNING" : state(application);
        boolean failed = application.reason() == Reason.SUBMISSION_FAILED
                || (TROUBLED.contains(state) && application.reason() != Reason.COMPLETED);
        String error =
                StatusJson.message(notice, failed || StatusFormat.isQueued(application) ? application.message() : "");
        long withoutDriver = attempts.stream()
                .filter(attempt ->
                        attempt.reason() == Reason.SUBMISSION_FAILED || (attempt.reason() == null && driver == null))
                .count();
        return StatusJson.tree(new Status(
                new ApplicationState(forAirflow(object, state), error.isEmpty() ? null : error),
                driverInfo(driver),
                sparkId,
                sparkId,
                last == null ? null : ObjectTimes.format(last.requestedAt()),
                finishedAt == null ? null : ObjectTimes.format(finishedAt),
                application.executors().pods().isEmpty() ? null : executorState(application),
                application.attempt() - withoutDriver,
                application.attempt()));
    }

    @Override
    public ObjectNode ended(SparkObject object, TerminalStatus terminal) {
        ObjectNode status = StatusJson.copyOfStatus(object);
        status.set(
                "applicationState",
                StatusJson.tree(
                        terminal.succeeded()
                                ? new ApplicationState("COMPLETED", null)
                                : new ApplicationState("FAILED", StatusJson.message(terminal.message(), ""))));
        status.put("terminationTime", ObjectTimes.format(terminal.at())).withObjectProperty("driverInfo");
        if (status.get("executorState") instanceof ObjectNode executors) {
            executors.properties().stream()
                    .filter(pod -> !Set.of("COMPLETED", "FAILED")
                            .contains(pod.getValue().asText()))
                    .forEach(pod -> pod.setValue(executors.textNode(terminal.succeeded() ? "COMPLETED" : "FAILED")));
        }
        return status;
    }

    @Override
    public ObjectNode inherited(SparkObject object, String pod, boolean running, Instant now) {
        ObjectNode status = StatusJson.copyOfStatus(object);
        status.putObject("applicationState").put("state", running ? "RUNNING" : "SUBMITTED");
        status.withObjectProperty("driverInfo").put("podName", pod);
        status.remove("terminationTime");
        return status;
    }

    @Override
    public ObjectNode withMessage(ObjectNode status, String message, Instant now) {
        ObjectNode state = status.withObjectProperty("applicationState");
        state.put("state", state.path("state").asText("SUBMITTED")).put("errorMessage", message);
        status.withObjectProperty("driverInfo");
        return status;
    }

    /**
     * Kueue gives an evicted job's quota to the next one as soon as the state is anything but RUNNING. So its jobs skip
     * SUSPENDING, and stay RUNNING until the driver is gone.
     */
    private static boolean holdsKueuesQuota(SparkObject object, ApplicationStatus application) {
        return application.state() == State.STOPPING
                && application.reason() == Reason.SUSPENDED
                && object.status().at("/applicationState/state").asText().equals("RUNNING")
                && Kueue.manages(object);
    }

    private static String state(ApplicationStatus application) {
        Reason reason = application.reason();
        return switch (application.state()) {
            case ACCEPTED, STARTING -> "SUBMITTED";
            case RUNNING -> "RUNNING";
            case STOPPING -> stopping(reason);
            case RESTARTING -> reason == Reason.SUBMISSION_FAILED ? "SUBMITTED" : "PENDING_RERUN";
            case SUSPENDED -> "SUSPENDED";
            case SUCCEEDED -> "COMPLETED";
            case FAILED, STOPPED -> "FAILED";
        };
    }

    /**
     * Airflow's operator would look for the pod of an application that is between two attempts
     * or suspended. Its task would fail with a 404, and leave the application to run unwatched.
     */
    private static String forAirflow(SparkObject object, String state) {
        boolean airflows = object.spec().json().at("/driver/labels").has(Conventions.AIRFLOW_LABEL);
        return airflows && WITHOUT_DRIVER.contains(state) ? "SUBMITTED" : state;
    }

    private static String stopping(@Nullable Reason reason) {
        return switch (reason == null ? Reason.STOPPED : reason) {
            case COMPLETED -> "SUCCEEDING";
            case SUPERSEDED -> "INVALIDATING";
            case SUSPENDED -> "SUSPENDING";
            case SUBMISSION_FAILED -> "SUBMITTED";
            default -> "FAILING";
        };
    }

    private static DriverInfo driverInfo(@Nullable Driver driver) {
        SparkUi ui = driver == null ? null : driver.ui();
        String pod = driver == null ? null : driver.podName();
        return ui == null
                ? new DriverInfo(pod, null, null, null, null, null)
                : new DriverInfo(pod, ui.service(), ui.address(), ui.port(), ui.ingress(), ui.ingressUrl());
    }

    /** Executors go with their driver, so after its end those that were live count as it does. */
    private static Map<String, ExecutorCounts.Phase> executorState(ApplicationStatus application) {
        Map<String, ExecutorCounts.Phase> pods =
                new TreeMap<>(application.executors().pods());
        if (application.state().isFinal()) {
            ExecutorCounts.Phase end = application.state() == State.SUCCEEDED
                    ? ExecutorCounts.Phase.COMPLETED
                    : ExecutorCounts.Phase.FAILED;
            pods.replaceAll((pod, phase) ->
                    phase == ExecutorCounts.Phase.PENDING || phase == ExecutorCounts.Phase.RUNNING ? end : phase);
        }
        return pods;
    }
}
