package dev.stoker.gateway.resources.plan;

import static dev.stoker.events.RequestAnswered.Result.CONFLICT;
import static dev.stoker.events.RequestAnswered.Result.CREATED;
import static dev.stoker.events.RequestAnswered.Result.INVALID;
import static dev.stoker.events.RequestAnswered.Result.REPEATED;
import static dev.stoker.events.State.ACCEPTED;
import static dev.stoker.events.State.RUNNING;
import static dev.stoker.events.State.SUCCEEDED;
import static dev.stoker.gateway.resources.Given.application;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.Given.Draft;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.status.ObjectStatus;
import dev.stoker.spec.Fault;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PlannerTest {
    private static final Draft NEW = Given.object(ApiGroup.KUBEFLOW);
    private static final Draft LIVE = NEW.claimed(Claim.Kind.ACCEPTED)
            .status(ObjectStatus.of(NEW.get(), application(RUNNING).get(), ""));
    private static final Draft DONE =
            LIVE.status(ObjectStatus.of(NEW.get(), application(SUCCEEDED).get(), ""));
    private static final Draft REFUSED = NEW.claimed(Claim.Kind.REFUSED)
            .status("{'applicationState':{'state':'FAILED'},'terminationTime':'2026-03-01T10:09:00Z'}");
    private static final String EDIT = "{'mainClass':'Other'}";

    static Stream<Arguments> submissions() {
        return Stream.of(
                arguments("a new object is submitted", Scene.of(NEW, null), "Submit"),
                arguments(
                        "an accepted one is claimed and shown",
                        Scene.of(NEW, application(ACCEPTED)).answered(CREATED),
                        "claim:ACCEPTED status:SUBMITTED TellHistory"),
                arguments(
                        "its warnings are told",
                        Scene.of(LIVE, application(RUNNING).warned("unknown field"))
                                .answered(CREATED),
                        "status:RUNNING tell:SpecWarnings TellHistory"),
                arguments("a resync writes and sends nothing", Scene.of(LIVE, application(RUNNING)), "TellHistory"),
                arguments(
                        "an invalid spec fails",
                        Scene.of(NEW, null).answered(INVALID),
                        "tell:Invalid status:FAILED claim:REFUSED"),
                arguments(
                        "a name that came by HTTP is a conflict",
                        Scene.of(NEW, application(RUNNING).ownedBy(null)).answered(CONFLICT),
                        "tell:Conflict status:FAILED claim:REFUSED"),
                arguments("a refused object stays failed once the name is free", Scene.of(REFUSED, null), ""),
                arguments("an edit of a refused object is submitted", Scene.of(REFUSED.edited(EDIT), null), "Submit"),
                arguments(
                        "an object for another installation is left to it",
                        Scene.of(NEW.metadata("{'annotations':{'stoker.dev/installation':'other'}}"), null),
                        "tell:HandledElsewhere"),
                arguments(
                        "also one that it runs, which is not lost",
                        Scene.of(
                                        LIVE.metadata(
                                                "{'annotations':{'stoker.dev/installation':'other','stoker.dev/claim':'accepted/uid-1/1/0'}}"),
                                        null)
                                .confirmed(),
                        ""),
                arguments(
                        "a copy of an object does not inherit its claim",
                        Scene.of(NEW.claimed(Claim.Kind.REFUSED).metadata("{'uid':'copy'}"), null),
                        "Submit"));
    }

    static Stream<Arguments> edits() {
        Draft edited = LIVE.edited(EDIT);
        return Stream.of(
                arguments("an edit is submitted, watched or not", Scene.of(edited, application(RUNNING)), "Submit"),
                arguments(
                        "an answer to an older generation does not count",
                        Scene.of(edited, application(RUNNING)).answered("uid-1-1", INVALID),
                        "Submit"),
                arguments(
                        "a refused edit leaves the run alone",
                        Scene.of(edited, application(RUNNING)).answered(INVALID),
                        "status:RUNNING tell:EditRefused TellHistory"),
                arguments(
                        "and fails the object once the run is over",
                        Scene.of(edited, application(SUCCEEDED)).answered(INVALID),
                        "tell:Invalid status:FAILED TellHistory"));
    }

    static Stream<Arguments> deletions() {
        Draft deleted = LIVE.metadata("{'deletionTimestamp':'2026-03-01T10:09:00Z'}");
        return Stream.of(
                arguments("a missing object is confirmed first", Scene.of(null, application(RUNNING)), "Confirm"),
                arguments(
                        "and then its application is deleted",
                        Scene.of(null, application(RUNNING)).confirmed(),
                        "send:uid-1-delete"),
                arguments("once", Scene.of(null, application(RUNNING).deleting()), ""),
                arguments(
                        "also while a finalizer holds the object",
                        Scene.of(deleted, application(RUNNING)).confirmed(),
                        "send:uid-1-delete"),
                arguments(
                        "an object made again is a new application",
                        Scene.of(NEW.metadata("{'uid':'uid-2'}"), application(RUNNING))
                                .confirmed(),
                        "send:uid-1-delete Submit"),
                arguments(
                        "an application that came by HTTP is left alone",
                        Scene.of(null, application(RUNNING).ownedBy(null)),
                        ""),
                arguments(
                        "and so is one of the other group",
                        Scene.of(null, application(RUNNING).ownedBy(new ResourceRef("spark.apache.org", "a", 1))),
                        ""));
    }

    static Stream<Arguments> removals() {
        String minute = "{'timeToLiveSeconds':60}";
        String hour = "{'timeToLiveSeconds':3600}";
        return Stream.of(
                arguments("a missing application is confirmed first", Scene.of(DONE.spec(minute), null), "Confirm"),
                arguments(
                        "TTL removes the object",
                        Scene.of(DONE.spec(minute), null).confirmed(),
                        "DeleteObject"),
                arguments(
                        "also where the end was never written",
                        Scene.of(LIVE.spec(minute), null).confirmed(),
                        "DeleteObject"),
                arguments("but never early", Scene.of(DONE.spec(hour), null).confirmed(), "again:3060"),
                arguments("a refused object has its TTL too", Scene.of(REFUSED.spec(minute), null), "DeleteObject"),
                arguments("without a TTL a finished object stays, and does not run again", Scene.of(DONE, null), ""),
                arguments("nor for an edit of suspend", Scene.of(DONE.edited("{'suspend':false}"), null), ""),
                arguments("but for an edit of the run", Scene.of(DONE.edited(EDIT), null), "Submit"),
                arguments(
                        "a live object whose application was lost fails",
                        Scene.of(LIVE.spec(hour), null).confirmed(),
                        "tell:Lost status:FAILED"),
                arguments(
                        "one that ran and expired before its claim is claimed, not run again",
                        Scene.of(NEW, null).answered(REPEATED),
                        "claim:ACCEPTED"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"submissions", "edits", "deletions", "removals"})
    void plansByTheRules(String rule, Scene scene, String expected) {
        assertThat(scene.plan()).as(rule).isEqualTo(expected);
    }

    @Test
    void anInvalidSpecShowsEveryFault() {
        Scene scene = Scene.of(NEW, null)
                .answered(INVALID, new Fault("spec.driver.memory", "no unit", null), new Fault("spec.type", "odd", 3));

        Step.WriteStatus write = (Step.WriteStatus) scene.steps().get(1);

        assertThat(write.status().at("/applicationState/errorMessage").asText())
                .isEqualTo("spec.driver.memory: no unit; spec.type: odd");
    }
}
