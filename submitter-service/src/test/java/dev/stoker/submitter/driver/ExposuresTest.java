package dev.stoker.submitter.driver;

import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.SparkUi;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            {port: 80, targetPort: 4040}     ; a.test   ; /             ; number: 80 ;     ;          ; http://a.test
            {port: 4040, name: web}          ; a.test   ; /*            ; name: web  ;     ; a.test   ; https://a.test
            {port: 80, targetPort: spark-ui} ; a.b.test ; /(.*)         ; number: 80 ;     ; *.b.test ; https://a.b.test
            {port: 80, targetPort: 4040}     ; a.test   ; /             ; number: 80 ;     ; b.test   ; http://a.test
            {port: 80, targetPort: 4040}     ; a.test   ; /pi(/|$)(.*)  ; number: 80 ; /pi ;          ; http://a.test/pi/jobs/
            {port: 80, targetPort: 4040}     ; a.test   ; /pi           ; number: 80 ;     ;          ;
            {port: 80, targetPort: 4040}     ; a.test   ; /pile         ; number: 80 ; /pi ;          ;
            {port: 80, targetPort: 4040}     ; a.test   ; /             ; number: 81 ;     ;          ;
            {port: 4040, targetPort: 15002}  ; a.test   ; /             ; number: 4040 ;   ;          ;
            {port: 80, targetPort: 4040}     ; *.test   ; /             ; number: 80 ;     ;          ;
            {port: 80, targetPort: 4040}     ; ''       ; /             ; number: 80 ;     ;          ;
            """)
    void aManifestsIngressGivesTheUrlIfTheUiWorksThroughIt(
            String port, String host, String path, String backend, String proxyBase, String tlsHost, String url) {
        String service = "{metadata: {name: web}, spec: {ports: [%s]}}".formatted(port);
        String ingress = """
                kind: Ingress
                spec:
                  tls: [%s]
                  rules: [{host: '%s', http: {paths: [{path: '%s', backend: {service: {name: web, port: {%s}}}}]}}]
                """.formatted(tlsHost == null ? "" : "{hosts: ['" + tlsHost + "']}", host, path, backend);

        Built built = Built.from(workload()
                .conf("spark.ui.proxyBase", proxyBase == null ? "" : proxyBase)
                .exposure(false, service, ingress, null));

        assertThat(built.driver().ui().ingressUrl()).isEqualTo(url);
    }

    @Test
    void aKubeflowIngressToTheUisPortGivesTheUrlAlsoOnceTheUiHasItsOwnService() {
        DriverObjects driver = Built.kubeflow("""
                driverIngressOptions:
                - {servicePort: 15002, ingressURLFormat: connect.test}
                - {servicePort: 4040, ingressURLFormat: 'https://{{$appName}}.test:8443'}
                """).driver();

        assertThat(List.of(driver.ui(), driver.later().ui()))
                .extracting(SparkUi::ingress, SparkUi::ingressUrl)
                .containsOnly(tuple("pi-ing-4040", "https://pi.test:8443"));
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
