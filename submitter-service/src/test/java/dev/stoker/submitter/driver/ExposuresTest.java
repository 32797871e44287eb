package dev.stoker.submitter.driver;

import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.SparkUi;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExposuresTest {
    @Test
    void theDriversOwnServiceIsTheUisUnlessTheManifestShapesOne() {
        Built built = Built.from(workload()
                .conf("spark.ui.port", "4050")
                .exposure(true, "{metadata: {}, spec: {}}", "{kind: Ingress}", null));
        String service = JsonEdits.nameOf(built.owned().get(0));

        assertThat(built.owned()).hasSize(2);
        assertThat(built.driver().ui()).isEqualTo(new SparkUi(service, 4050, service + ".team.svc:4050", null, null));
    }

    @Test
    void aShapedServiceLeadsToTheUisPort() {
        Built built =
                Built.from(workload().exposure(true, "{spec: {type: NodePort, ports: [{port: 80}]}}", null, null));
        JsonNode service = built.all("Service").get(1);

        assertThat(service.at("/spec/ports"))
                .isEqualTo(yaml("[{port: 80, name: spark-driver-ui-port, targetPort: 4040}]"));
        assertThat(service.at("/spec/selector/spark-role").asText()).isEqualTo("driver");
        assertThat(built.driver().ui().address()).isEqualTo(JsonEdits.nameOf(service) + ".team.svc:80");
    }

    @Test
    void theServersPatternWithAPathGivesAnIngressAndAProxyBase() {
        DriverFactory factory = new DriverFactory(
                new DriverDefaults("stoker", Map.of(), "ui.test/{{$appNamespace}}/{{ $appName }}/", "nginx"));
        Built built = new Built(factory.build(
                PI,
                workload()
                        .exposure(true, "{}", "{kind: Ingress, spec: {tls: [{secretName: t}]}}", null)
                        .of(PI)));
        JsonNode ingress = built.all("Ingress").get(0);

        assertThat(built.driver().ui().ingressUrl()).isEqualTo("https://ui.test/team/pi");
        assertThat(built.properties()).containsEntry("spark.ui.proxyBase", "/team/pi");
        assertThat(ingress.at("/spec/ingressClassName").asText()).isEqualTo("nginx");
        assertThat(ingress.at("/spec/rules/0/host").asText()).isEqualTo("ui.test");
        assertThat(ingress.at("/spec/rules/0/http/paths/0/path").asText()).isEqualTo("/team/pi(/|$)(.*)");
        assertThat(ingress.at("/spec/rules/0/http/paths/0/backend/service/port/number")
                        .asInt())
                .isEqualTo(4040);
    }

    @Test
    void aFaultyPatternIsRefusedAtTheStart() {
        assertThatThrownBy(() -> new DriverFactory(new DriverDefaults("stoker", Map.of(), "{{name}}.ui.test", null)))
                .hasMessageContaining("[https://]host[/path]");
    }

    @Test
    void aUiThatIsSwitchedOffGetsNothing() {
        Built built = Built.from(workload().conf("spark.ui.enabled", "false").exposure(true, "{}", null, "ui.test"));

        assertThat(built.driver().ui()).isNull();
        assertThat(built.all("Ingress")).isEmpty();
    }

    @Test
    void routesGetADefaultRuleAndKeepTheirOwn() {
        String service = "{metadata: {name: connect}, spec: {ports: [{port: 15002}]}}";
        Built built = Built.from(workload()
                .exposure(false, service, "{kind: GRPCRoute, spec: {parentRefs: [{name: gate}]}}", null)
                .exposure(
                        false, "{}", "{kind: Ingress, metadata: {name: own}, spec: {rules: [{host: a.test}]}}", null));

        assertThat(built.all("GRPCRoute").get(0).at("/spec/rules"))
                .isEqualTo(yaml("[{backendRefs: [{name: connect, port: 15002}]}]"));
        assertThat(built.all("Ingress").get(0).path("spec")).isEqualTo(yaml("{rules: [{host: a.test}]}"));
        assertThat(built.all("Service").get(2).at("/spec/ports/0/port").asInt()).isEqualTo(4040);
    }
}
