package dev.stoker.gateway.resources.plan;

import static dev.stoker.gateway.resources.Given.application;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.Given.ObjectFixture;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.RunObject;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RunObjectSyncTest {
    private static final ApplicationStatus RUN = application(State.RUNNING)
            .ownedBy(null)
            .get()
            .withName(Given.runName(Given.CREATED))
            .withLabels(Map.of(ScheduleStatus.LABEL, "nightly"));
    private static final ObjectFixture OBJECT = new ObjectFixture(
                    new SparkObject(ApiGroup.KUBEFLOW, RunObject.of(RUN, Given.schedule("", ""), "stoker")))
            .metadata("{'uid':'uid-1','generation':1,'creationTimestamp':'2026-03-01T10:00:00Z'}");

    @Test
    void aRunGetsAnObjectAndThatItsStatus() {
        assertThat(scene(null, RUN).plan()).isEqualTo("CreateRunObject");
        assertThat(scene(OBJECT, RUN).plan()).isEqualTo("status:RUNNING ForwardEvents");
    }

    @Test
    void theObjectHasTheRunsLabelsButForKueues() {
        ApplicationStatus run = RUN.withLabels(Map.of("team", "etl", "kueue.x-k8s.io/queue-name", "batch"));

        assertThat(RunObject.of(run, Given.schedule("", ""), "stoker").at("/metadata/labels"))
                .isEqualTo(Given.json("{'team':'etl'}"));
    }

    @Test
    void anApplicationThatOnlyHasTheLabelOrIsBeingDeletedGetsNone() {
        assertThat(scene(null, RUN.withName("etl")).plan()).isEmpty();
        assertThat(scene(null, RUN.withDeleting(true)).plan()).isEmpty();
    }

    @Test
    void anObjectWithoutItsRunIsDeletedAndNeverSubmittedWhicheverMarkIsLeft() {
        ObjectFixture runnable = OBJECT.edited("{'mode':'cluster','mainApplicationFile':'local:///job.jar'}");
        ObjectFixture stripped = OBJECT.reserved();

        for (ObjectFixture object : new ObjectFixture[] {OBJECT, runnable, stripped}) {
            assertThat(scene(object, null).plan()).isEqualTo("ReadLatest");
            assertThat(scene(object, null).confirmed().plan()).isEqualTo("DeleteObject");
            assertThat(scene(object, RUN.withUid("successor")).confirmed().plan())
                    .isEqualTo("DeleteObject");
        }
    }

    @Test
    void itsSpecIsRefusedWhoeverSubmitsIt() {
        assertThatThrownBy(() -> new ManifestReader(ReaderSettings.DEFAULT)
                        .read(OBJECT.get().manifest(), new ReadOptions("team", Map.of(), null, "")))
                .isInstanceOf(InvalidManifestException.class)
                .hasMessageContaining("client mode");
    }

    @Test
    void anotherInstallationsObjectIsLeftAlone() {
        assertThat(scene(OBJECT.metadata("{'annotations':{}}"), null)
                        .confirmed()
                        .plan())
                .isEmpty();
    }

    @Test
    void anEditIsAnsweredWithAWarning() {
        assertThat(scene(OBJECT.edited("{'arguments':['a']}"), RUN).plan()).startsWith("event:EditIgnored status:");
    }

    @Test
    void deletingTheObjectDeletesItsOwnRunAndNoOtherApplication() {
        assertThat(scene(null, RUN).sawDeleted(OBJECT).plan()).isEqualTo("DeleteRun");
        assertThat(scene(null, RUN.withUid("successor")).sawDeleted(OBJECT).plan())
                .isEqualTo("CreateRunObject");
        assertThat(scene(null, RUN.withLabels(Map.of())).sawDeleted(OBJECT).plan())
                .isEmpty();
        assertThat(scene(null, RUN.withResource(new ResourceRef("spark.apache.org", RUN.uid(), 1)))
                        .sawDeleted(OBJECT)
                        .plan())
                .isEmpty();
    }

    @Test
    void aMarkOnAnObjectThatOwnsAnApplicationChangesNothing() {
        ApplicationStatus own = application(State.RUNNING).get().withName(RUN.name());

        assertThat(scene(OBJECT, own).confirmed().plan()).isEqualTo("claim:ACCEPTED status:RUNNING ForwardEvents");
    }

    private static Scene scene(ObjectFixture object, ApplicationStatus application) {
        return new Scene(Scene.of(object, null).observed().withApplication(application));
    }
}
