package dev.stoker.gateway.resources.plan;

import static dev.stoker.gateway.resources.Given.CREATED;
import static dev.stoker.gateway.resources.Given.NOW;

import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;

/** A situation for a table's row, and its plan as one line of text. */
record Scene(Situation situation) {

    /** The object was created while this replica led. */
    static Scene of(Given.Draft object, Given.Application application) {
        return of(object, application, CREATED.minusSeconds(1));
    }

    /** The object was there before this replica led, and has no application. */
    static Scene found(Given.Draft object) {
        return of(object.get().claim().isPresent() ? object : object.reserved(), null, NOW);
    }

    private static Scene of(Given.Draft object, Given.Application application, Instant ledSince) {
        return new Scene(new Situation(
                "stoker",
                object == null ? ApiGroup.KUBEFLOW : object.get().group(),
                object == null ? null : object.get(),
                null,
                application == null ? null : application.get(),
                Situation.Findings.of(null),
                ledSince,
                NOW));
    }

    Scene confirmed() {
        return new Scene(situation.confirmedAs(situation.object(), situation.application()));
    }

    Scene answered(RequestAnswered.Result result, Fault... faults) {
        return answered(situation.object().requestPrefix() + "1", result, faults);
    }

    Scene answered(String requestId, RequestAnswered.Result result, Fault... faults) {
        RequestAnswered answer =
                new RequestAnswered(requestId, "team", "etl", NOW, result, "gc says", List.of(faults), List.of(), null);
        return new Scene(situation.answered(answer, situation.application()));
    }

    /** The watch told of this object's deletion. */
    Scene sawDeleted(Given.Draft object) {
        return new Scene(new Situation(
                situation.installation(),
                situation.group(),
                situation.object(),
                object.get(),
                situation.application(),
                situation.findings(),
                situation.ledSince(),
                situation.now()));
    }

    Scene lookedUp(boolean removed) {
        return new Scene(situation.lookedUp(removed));
    }

    Scene withDriver(DriverPod.Phase phase) {
        return withDriver(DriverPod.Origin.OPERATOR, phase, false);
    }

    Scene withUnprovenDriver(DriverPod.Phase phase) {
        return withDriver(DriverPod.Origin.NAMESAKE, phase, false);
    }

    Scene withOwnDriver(DriverPod.Phase phase) {
        return withDriver(DriverPod.Origin.STOKER, phase, false);
    }

    Scene withDriver(DriverPod.Origin origin, DriverPod.Phase phase, boolean disrupted) {
        DriverPod driver = new DriverPod("etl-driver", "pod-1", origin, phase, disrupted, "exit code 3");
        return new Scene(confirmed().situation.found(Given.UID, driver));
    }

    Scene withoutDriver() {
        return new Scene(confirmed().situation.found(Given.UID, null));
    }

    List<Step> steps() {
        return Planner.plan(situation);
    }

    String plan() {
        return steps().stream().map(Scene::describe).collect(Collectors.joining(" "));
    }

    private static String describe(Step step) {
        if (step instanceof Step.WriteStatus write) {
            return "status:" + write.status().at("/applicationState/state").asText()
                    + write.status().at("/currentState/currentStateSummary").asText();
        } else if (step instanceof Step.WriteClaim write) {
            return "claim:" + write.claim().kind();
        } else if (step instanceof Step.Tell tell) {
            return "tell:" + tell.reason();
        } else if (step instanceof Step.LookAgain later) {
            return "again:" + later.after().toSeconds();
        } else if (step instanceof Step.DeleteApplication delete) {
            return "delete:" + delete.owner().uid();
        } else if (step instanceof Step.OrphanApplication orphan) {
            return "orphan:" + orphan.owner().uid();
        }
        return step.getClass().getSimpleName();
    }
}
