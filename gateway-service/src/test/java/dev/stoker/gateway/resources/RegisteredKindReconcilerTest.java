package dev.stoker.gateway.resources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.testkind.InMemoryGc;
import dev.stoker.testkind.reminder.ReminderKind;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Reminder objects on a mock API server, with the real engine in gc's place. */
@QuarkusTest
class RegisteredKindReconcilerTest extends ControllerFixture {
    private final InMemoryGc gc = new InMemoryGc(App.EPOCH, output -> {
        if (output.value() == null) {
            broker.tombstone(output.topic(), output.key());
        } else {
            broker.append(output.topic(), output.key(), output.value());
        }
    });
    private int decided;

    @BeforeEach
    void startController() {
        install(reconciler());
        start(reconciler());
    }

    @Test
    void eachGenerationIsAppliedOnceAndTheStatusComesBack() {
        String uid = createTea();
        gc.pass(Duration.ofSeconds(1));
        until(() -> read("tea").at("/status/rung").asInt() == 1);

        edit(900);
        until(() -> read("tea").path("status").has("ringsAt"));

        assertThat(stored().orElseThrow().resource()).isEqualTo(new ResourceRef("test.stoker.dev", uid, 2));
        assertThat(published(Topic.SUBMIT)).hasSize(2);
    }

    @Test
    void anEditOfLabelsAloneIsAppliedToo() {
        createTea();

        objects().withName("tea").edit(tea -> {
            tea.getMetadata().setLabels(Map.of("team", "a"));
            return tea;
        });

        until(() -> stored().orElseThrow().labels().equals(Map.of("team", "a")));
    }

    @Test
    void aRefusedEditShowsBesideTheStatusUntilItIsCorrected() {
        createTea();

        edit(-1);
        until(() -> read("tea").at("/status/refusal/reason").asText().equals("Invalid"));
        assertThat(read("tea").at("/status/refusal/message").asText()).contains("spec.afterMillis");
        assertThat(read("tea").path("status").has("ringsAt")).isTrue();

        edit(900);
        until(() -> !read("tea").path("status").has("refusal"));
        assertThat(published(Topic.SUBMIT)).hasSize(3);
    }

    @Test
    void warningsShowInTheStatusAndBesideARefusal() {
        create("{'metadata':{'name':'tea'},'spec':{'afterMillis':500,'txet':'a'}}");
        until(() -> read("tea").at("/status/warnings/0").asText().startsWith("spec.txet"));

        edit(-1);

        until(() -> read("tea").path("status").has("refusal"));
        assertThat(read("tea").at("/status/refusal/warnings/0").asText()).startsWith("spec.txet");
    }

    @Test
    void aDeletionIsPassedOn() {
        createTea();

        objects().withName("tea").delete();

        until(() -> stored().isEmpty());
    }

    @Test
    void anUnwatchedDeletionCountsOnlyOnceTheApiServerConfirmsIt() {
        createTea();
        stop();
        objects().withName("tea").delete();

        missing = "metadata.name";
        start(reconciler());
        until(() ->
                calls.stream().filter(call -> call.contains("metadata.name")).count() >= 3);
        assertThat(published(Topic.SUBMIT)).hasSize(1);

        missing = null;
        until(() -> stored().isEmpty());
    }

    @Test
    void anAbsentDefinitionIsNoDeletion() {
        createTea();
        stop();
        calls.clear();

        missing = "/reminders";
        start(reconciler());
        until(() -> calls.size() >= 3);

        assertThat(stored()).isPresent();
        assertThat(published(Topic.SUBMIT)).hasSize(1);
    }

    @Test
    void anObjectThatIsBackAfterItWasTakenForDeletedIsAppliedAgainAndSoAreItsEdits() {
        String uid = createTea();
        stop();
        gc.submit(RecordJson.write(new ActionRequested(
                "gone", "reminders", namespace, "tea", "delete", null, new ResourceRef("test.stoker.dev", uid, 1))));
        until(() -> stored().isEmpty());

        start(reconciler());
        until(() -> stored().isPresent());

        edit(-1);
        until(() -> read("tea").path("status").has("refusal"));
    }

    @Test
    void anotherInstallationsObjectIsLeftAlone() {
        create(
                "{'metadata':{'name':'theirs','annotations':{'stoker.dev/installation':'other'}},'spec':{'afterMillis':1}}");
        createTea();

        assertThat(read("tea")
                        .at("/metadata/annotations/stoker.dev~1installation")
                        .asText())
                .isEqualTo("stoker");
        assertThat(read("theirs").has("status")).isFalse();
        assertThat(published(Topic.SUBMIT)).hasSize(1);
    }

    private RegisteredKindReconciler reconciler() {
        return RegisteredKindReconciler.plain(ReminderKind.NAMES, context);
    }

    private String createTea() {
        String uid = create("{'metadata':{'name':'tea'},'spec':{'afterMillis':500}}");
        until(() -> read("tea").path("status").has("ringsAt"));
        return uid;
    }

    private void edit(long afterMillis) {
        objects()
                .withName("tea")
                .patch(PatchContext.of(PatchType.JSON_MERGE), "{\"spec\":{\"afterMillis\":" + afterMillis + "}}");
    }

    private Optional<ObjectStatus> stored() {
        return readModel.status(new ObjectKey("reminders", namespace, "tea"), ObjectStatus.class);
    }

    /** Meanwhile the engine decides on what the gateway publishes. */
    private void until(Callable<Boolean> condition) {
        soon().pollInSameThread().until(() -> {
            while (decided < published(Topic.SUBMIT).size()) {
                gc.submit(published(Topic.SUBMIT).get(decided++).value());
            }
            return condition.call();
        });
    }
}
