package dev.stoker.spec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SubscriptionTest {
    private static final ManifestReader READER = new ManifestReader(new ReaderSettings(
            "image", Map.of(), Set.of(), ExposurePolicy.UNRESTRICTED, Map.of("ops", Set.of(), "ads", Set.of("ads"))));

    private static Reading read(String annotations) throws InvalidManifestException {
        String manifest =
                Manifests.withMetadata(Manifests.kubeflow(""), "{name: app, annotations: {" + annotations + "}}");
        return READER.read(manifest.getBytes(UTF_8), Manifests.OPTIONS);
    }

    @Test
    void aKnownDestinationIsToldOfFailuresUnlessTheManifestSaysOtherwise() throws InvalidManifestException {
        Reading plain = read("stoker.dev/notify: ops");
        Reading chosen = read("stoker.dev/notify: ops, stoker.dev/notify-on: 'Success, preemption'");

        assertThat(plain.warnings()).noneMatch(warning -> warning.describe().contains("notify"));
        assertThat(Subscription.of(plain.spec().annotations()))
                .isEqualTo(new Subscription(List.of("ops"), List.of(Subscription.Occasion.FAILURE)));
        assertThat(Subscription.of(chosen.spec().annotations()).occasions())
                .containsExactly(Subscription.Occasion.SUCCESS, Subscription.Occasion.PREEMPTION);
    }

    @Test
    void whatWouldTellNobodyIsRefusedWithItsCure() {
        assertThatThrownBy(() -> read("stoker.dev/notify: opps"))
                .hasMessageContaining("stoker.dev/notify")
                .hasMessageContaining("use one of ops");
        assertThatThrownBy(() -> read("stoker.dev/notify: ads"))
                .hasMessageContaining("the namespace default has no destination \"ads\"");
        assertThatThrownBy(() -> read("stoker.dev/notify: 'https://hooks.example.com/T0KEN'"))
                .hasMessageContaining("no URL")
                .hasMessageNotContaining("T0KEN");
        assertThatThrownBy(() -> read("stoker.dev/notify: 'a,b,c,d,e,f'")).hasMessageContaining("at most 5");
        assertThatThrownBy(() -> read("stoker.dev/notify: ops, stoker.dev/notify-on: failed"))
                .hasMessageContaining("failure, success, preemption, retry");
    }

    @Test
    void occasionsWithoutADestinationAreWarnedOf() throws InvalidManifestException {
        assertThat(read("stoker.dev/notify-on: success").warnings())
                .anyMatch(warning -> warning.describe().contains("names no destination"));
    }
}
