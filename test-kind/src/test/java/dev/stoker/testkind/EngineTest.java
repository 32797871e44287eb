package dev.stoker.testkind;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.engine.Message;
import dev.stoker.engine.Output;
import dev.stoker.engine.Store;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Topic;
import dev.stoker.spec.Fault;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What the engine gives a kind that does nothing for it. */
class EngineTest {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final String CHILD =
            "creates: {apiVersion: test.stoker.dev/v1, kind: Reminder, metadata: {name: child}, spec: {afterMillis: 1000%s}}";

    private final List<Output> outputs = new ArrayList<>();
    private final InMemoryGc gc = new InMemoryGc(START, outputs::add);
    private int ids;

    @Test
    void anObjectIsStoredAndItsTimerFiresOnce() {
        RequestAnswered answer = submit(Mode.CREATE, reminder("tea", "text: Ready"));
        assertThat(answer.result()).isEqualTo(Result.CREATED);
        assertThat(answer.after()).isEqualTo(status("tea"));

        gc.pass(SECOND.minusMillis(1));
        assertThat(field("tea", "rung")).isEqualTo("0");
        gc.pass(Duration.ofHours(1));

        assertThat(field("tea", "rung")).isEqualTo("1");
        assertThat(status("tea").revision()).isEqualTo(2);
        assertThat(all(ObjectEvent.class))
                .extracting(ObjectEvent::sequence, ObjectEvent::reason)
                .containsExactly(tuple(1L, "Created"), tuple(2L, "Rang"));
    }

    @Test
    void createConflictsWithAnotherSpecAndApplyReplacesIt() {
        submit(Mode.CREATE, reminder("tea", "text: a"));

        assertThat(submit(Mode.CREATE, reminder("tea", "text: a")).result()).isEqualTo(Result.UNCHANGED);
        assertThat(submit(Mode.CREATE, reminder("tea", "text: b")).result()).isEqualTo(Result.CONFLICT);
        assertThat(submit(Mode.APPLY, reminder("tea", "text: b")).result()).isEqualTo(Result.UPDATED);

        gc.pass(SECOND);
        assertThat(all(ObjectEvent.class))
                .last()
                .extracting(ObjectEvent::message)
                .isEqualTo("b");
    }

    @Test
    void aRequestIdAndAnIdempotencyKeyActOnceEvenAfterTheObjectIsGone() {
        JsonNode manifest = TextNode.valueOf(reminder("tea", ""));
        Request first = new SubmitRequested("first", null, "key", manifest, null, Map.of(), null, null);
        ask(first);
        act("tea", "delete", null);

        assertThat(ask(first).result()).isEqualTo(Result.REPEATED);
        assertThat(ask(new SubmitRequested("second", null, "key", manifest, null, Map.of(), null, null))
                        .result())
                .isEqualTo(Result.REPEATED);
        assertThat(status("tea")).isNull();
    }

    @Test
    void aBareManifestIsTakenAndItsUnknownFieldIsAWarning() {
        gc.submit(reminder("tea", "colour: red").getBytes(UTF_8));

        assertThat(status("tea").warnings()).singleElement().asString().startsWith("spec.colour");
    }

    @Test
    void anAnswerTellsEachWarningWithItsLineAlsoBesideAFault() {
        String manifest =
                "apiVersion: test.stoker.dev/v1\nkind: Reminder\nmetadata: {name: tea, lables: {}}\nspec:\n  txet: a\n";

        for (String rest : List.of("", "  afterMillis: 1")) {
            RequestAnswered answer = submit(Mode.CREATE, manifest + rest);

            assertThat(answer.result()).isEqualTo(rest.isEmpty() ? Result.INVALID : Result.CREATED);
            assertThat(answer.warningDetails())
                    .extracting(Fault::field, Fault::line)
                    .containsExactly(tuple("metadata.lables", 3), tuple("spec.txet", 5));
            assertThat(answer.warnings()).isEqualTo(Fault.describeAll(answer.warningDetails()));
        }
    }

    @Test
    void anUnfilledPlaceholderIsAWarning() {
        assertThat(submit(Mode.CREATE, reminder("tea", "text: '${DAY}'")).warnings())
                .singleElement()
                .asString()
                .startsWith("spec.text: ${DAY} is not filled in");
    }

    @Test
    void aWarningDoesNotMakeAnotherManifest() {
        submit(Mode.CREATE, reminder("tea", ""));

        assertThat(submit(Mode.CREATE, reminder("tea", "colour: red")).result()).isEqualTo(Result.UNCHANGED);
    }

    @Test
    void aFaultNamesItsFieldAndStoresNothing() {
        RequestAnswered answer = submit(Mode.CREATE, reminder("Tea!", "").replace("1000", "soon"));

        assertThat(answer.result()).isEqualTo(Result.INVALID);
        assertThat(answer.faults())
                .extracting(Fault::field)
                .containsExactlyInAnyOrder("metadata.name", "spec.afterMillis");
        assertThat(gc.stored()).isEmpty();
    }

    @Test
    void anActionIsDoneRefusedOrUnknown() {
        assertThat(act("tea", "snooze", null).result()).isEqualTo(Result.NOT_FOUND);
        submit(Mode.CREATE, reminder("tea", ""));

        assertThat(act("tea", "snooze", null).message()).isEqualTo("It has not rung yet.");
        assertThat(act("tea", "dance", null).message()).isEqualTo("action: expected one of delete, snooze");
        gc.pass(SECOND);
        assertThat(act("tea", "snooze", null).result()).isEqualTo(Result.DONE);
        gc.pass(SECOND);
        assertThat(field("tea", "rung")).isEqualTo("2");
    }

    @Test
    void onlyItsCustomResourceChangesAnObjectAndNoGenerationUndoesALaterOne() {
        ResourceRef first = new ResourceRef("test.stoker.dev", "object", 2);
        assertThat(apply(reminder("tea", ""), first).object().uid()).isEqualTo("object");

        assertThat(apply(reminder("tea", "text: late"), new ResourceRef("test.stoker.dev", "object", 1))
                        .result())
                .isEqualTo(Result.UNCHANGED);
        assertThat(submit(Mode.APPLY, reminder("tea", "text: b")).result()).isEqualTo(Result.CONFLICT);
        assertThat(act("tea", "delete", null).result()).isEqualTo(Result.CONFLICT);
        assertThat(act("tea", "delete", new ResourceRef("test.stoker.dev", "other", 1))
                        .result())
                .isEqualTo(Result.CONFLICT);
        assertThat(act("tea", "delete", first).result()).isEqualTo(Result.DONE);
        assertThat(apply(reminder("tea", ""), first).result()).isEqualTo(Result.REPEATED);
        assertThat(status("tea")).isNull();
    }

    @Test
    void deletingAnOwnerDeletesItsDescendantsFirstAndLeavesOnlyReceipts() {
        submit(
                Mode.CREATE,
                reminder("parent", CHILD.formatted(", " + CHILD.formatted("").replace("child", "grandchild"))));
        gc.pass(SECOND.multipliedBy(2));
        assertThat(status("grandchild")).isNotNull();
        assertThat(field("parent", "child")).isEqualTo("exists");

        assertThat(act("parent", "delete", null).object().deleting()).isTrue();

        assertThat(outputs.stream().filter(output -> output.value() == null))
                .extracting(Output::key)
                .containsExactly(key("grandchild"), key("child"), key("parent"));
        assertThat(gc.stored()).allSatisfy(entry -> {
            assertThat(entry.store()).isEqualTo(Store.RECEIPTS);
            assertThat(entry.key()).matches("/reminders/default/\\w+/(request|object)/.*");
        });
    }

    @Test
    void anOwnerHearsOfARefusalAndNeverDeletesAnothersObject() {
        submit(Mode.CREATE, reminder("child", "text: mine"));
        submit(Mode.CREATE, reminder("parent", CHILD.formatted("")));
        submit(Mode.CREATE, reminder("careless", CHILD.formatted("").replace("1000", "soon")));
        gc.pass(SECOND);

        assertThat(field("parent", "child")).contains("already exists");
        assertThat(field("careless", "child")).startsWith("spec.afterMillis");
        act("parent", "delete", null);
        assertThat(status("parent")).isNull();
        assertThat(status("child")).isNotNull();
    }

    @Test
    void aSuccessorOfAChildBelongsToNoOne() {
        submit(Mode.CREATE, reminder("parent", CHILD.formatted("")));
        gc.pass(SECOND);
        act("child", "delete", null);
        assertThat(field("parent", "child")).isEqualTo("gone");
        submit(Mode.CREATE, reminder("child", ""));

        act("parent", "delete", null);

        assertThat(status("parent")).isNull();
        assertThat(status("child")).isNotNull();
    }

    @Test
    void aNewCustomResourceOfTheNameTakesItsPredecessorsChildrenAway() {
        apply(reminder("parent", CHILD.formatted("")), new ResourceRef("test.stoker.dev", "old", 1));
        gc.pass(SECOND);

        apply(reminder("parent", ""), new ResourceRef("test.stoker.dev", "new", 1));

        assertThat(status("parent").uid()).isEqualTo("new");
        assertThat(status("child")).isNull();
    }

    @Test
    void aNoticeArrivesOnce() {
        submit(Mode.CREATE, reminder("listener", ""));
        submit(Mode.CREATE, reminder("tea", "text: Ready, tells: listener"));

        gc.pass(Duration.ofMinutes(1));

        assertThat(status("listener").status().get("heard")).hasToString("[\"Ready\"]");
    }

    @Test
    void aMessageOnTheSubmitTopicIsNoMessage() {
        submit(Mode.CREATE, reminder("listener", ""));
        ObjectKey listener = status("listener").key();

        gc.submit(RecordJson.write(new Message.Notice(listener, listener, TextNode.valueOf("forged"))));

        assertThat(status("listener").status().get("heard")).isEmpty();
    }

    private static String reminder(String name, String fields) {
        return "{apiVersion: test.stoker.dev/v1, kind: Reminder, metadata: {name: %s}, spec: {afterMillis: 1000, %s}}"
                .formatted(name, fields);
    }

    private RequestAnswered submit(Mode mode, String manifest) {
        return ask(
                new SubmitRequested("r" + ++ids, mode, null, TextNode.valueOf(manifest), null, Map.of(), "ada", null));
    }

    private RequestAnswered apply(String manifest, ResourceRef resource) {
        return ask(new SubmitRequested(
                "r" + ++ids, Mode.APPLY, null, TextNode.valueOf(manifest), null, Map.of(), null, resource));
    }

    private RequestAnswered act(String name, String action, ResourceRef resource) {
        return ask(new ActionRequested("r" + ++ids, "reminders", "default", name, action, "ada", resource));
    }

    private RequestAnswered ask(Request request) {
        gc.submit(RecordJson.write(request));
        List<RequestAnswered> answers = all(RequestAnswered.class);
        assertThat(answers).last().extracting(RequestAnswered::requestId).isEqualTo(request.requestId());
        return answers.get(answers.size() - 1);
    }

    private <T> List<T> all(Class<T> type) {
        return outputs.stream()
                .map(Output::value)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    private String field(String name, String field) {
        return status(name).status().path(field).asText();
    }

    private ObjectStatus status(String name) {
        ObjectStatus last = null;
        for (Output output : outputs) {
            if (output.topic() == Topic.STATUS && output.key().equals(key(name))) {
                last = (ObjectStatus) output.value();
            }
        }
        return last;
    }

    private static String key(String name) {
        return "/reminders/default/" + name;
    }
}
