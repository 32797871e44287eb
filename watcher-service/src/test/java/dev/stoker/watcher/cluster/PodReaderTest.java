package dev.stoker.watcher.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.PodMarks;
import dev.stoker.watcher.TestPod;
import io.fabric8.kubernetes.api.model.Pod;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PodReaderTest {

    @ParameterizedTest
    @ValueSource(strings = {PodMarks.INSTALLATION, PodMarks.ATTEMPT, PodMarks.ROLE})
    void aPodWithAForeignLabelIsNotOurs(String label) {
        Pod pod = TestPod.driver().pod();
        pod.getMetadata().getLabels().put(label, "other");

        assertThat(PodReader.read("stoker", pod)).isEmpty();
    }

    @Test
    void aPodWithOnlyLabelsAndMalformedTimesIsRead() {
        Pod pod = TestPod.driver().pod();
        pod.setSpec(null);
        pod.setStatus(null);
        pod.getMetadata().setAnnotations(null);
        pod.getMetadata().setCreationTimestamp("yesterday");
        pod.getMetadata().setResourceVersion("opaque");

        assertThat(PodReader.read("stoker", pod).orElseThrow().hasEnded()).isFalse();
    }

    @Test
    void withoutTheAnnotationSparksUsualNameFindsTheContainer() {
        TestPod executor = TestPod.executor(1);
        executor.pod().getMetadata().setAnnotations(null);
        executor.pod().getSpec().getContainers().get(1).setName("spark-kubernetes-executor");

        assertThat(executor.facts().container()).isEqualTo("spark-kubernetes-executor");
    }

    @Test
    void aHugeMessageIsCutShort() {
        TestPod pod = TestPod.driver().waiting("ErrImagePull", "x".repeat(100_000));

        assertThat(pod.facts().obstacle()).startsWith("ErrImagePull: xxx").hasSizeLessThan(1100);
    }
}
