package dev.stoker.spec;

import static dev.stoker.spec.Manifests.apache;
import static dev.stoker.spec.Manifests.kubeflow;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExposurePolicyTest {
    private static final ExposurePolicy NOTHING = new ExposurePolicy(Set.of(), Set.of(), Set.of(), Set.of(), Set.of());
    private static final ExposurePolicy OWN_HOSTS =
            new ExposurePolicy(Set.of(), Set.of("*.{{$appNamespace}}.test"), Set.of(), Set.of(), Set.of("trusted"));

    private static List<Fault> faults(ExposurePolicy policy, String manifest) {
        ManifestReader reader = new ManifestReader(new ReaderSettings("image", Map.of(), Set.of(), policy));
        try {
            reader.read(manifest.getBytes(UTF_8), Manifests.OPTIONS);
            return List.of();
        } catch (InvalidManifestException e) {
            return e.faults();
        }
    }

    /** A manifest with one object of a kind, which has these fields and is otherwise beyond reproach. */
    private static String manifest(String kind, String fields) {
        String service = "serviceMetadata: {name: own}, serviceSpec: {ports: [{port: 80}]}";
        return switch (kind) {
            case "service" ->
                apache("driverServiceIngressList: [{serviceSpec: {ports: [{port: 80}], %s}}]".formatted(fields));
            case "metadata" ->
                apache("driverServiceIngressList: [{serviceSpec: {ports: [{port: 80}]}, %s}]".formatted(fields));
            case "ingress" -> apache("driverServiceIngressList: [{%s, ingressSpec: {%s}}]".formatted(service, fields));
            case "path" ->
                manifest("ingress", "rules: [{host: a.default.test, http: {paths: [{%s}]}}]".formatted(fields));
            case "http" -> apache("driverHttpRouteList: [{%s, httpRouteSpec: {%s}}]".formatted(service, fields));
            case "grpc" -> apache("driverGrpcRouteList: [{%s, grpcRouteSpec: {%s}}]".formatted(service, fields));
            case "rule" ->
                manifest(
                        "http",
                        "parentRefs: [{name: g}], hostnames: [a.default.test], rules: [{%s}]".formatted(fields));
            case "port" -> kubeflow("driverIngressOptions: [{servicePort: 80, %s}]".formatted(fields));
            default -> kubeflow(fields);
        };
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            service  | type: LoadBalancer                                  | serviceSpec.type | service-types | LoadBalancer
            service  | type: nodeport                                      | serviceSpec.type | service-types | NodePort
            service  | type: ExternalName                                  | serviceSpec.type | service-types | ExternalName
            service  | externalName: db.test                               | externalName | unrestricted-namespaces | default
            service  | externalIPs: [192.0.2.1]                            | externalIPs | unrestricted-namespaces | default
            service  | loadBalancerIP: 192.0.2.1                           | loadBalancerIP | unrestricted-namespaces | default
            service  | clusterIP: 192.0.2.1                                | clusterIP | unrestricted-namespaces | default
            service  | selector: {app: db}                                 | selector | unrestricted-namespaces | default
            service  | selector: {spark.operator/spark-app-name: other}    | selector | unrestricted-namespaces | def*
            metadata | serviceMetadata: {annotations: {dns.test/host: a}}  | dns.test/host | annotations | dns.test/*
            metadata | serviceMetadata: {finalizers: [a.test/b]}           | finalizers | unrestricted-namespaces | *
            metadata | serviceMetadata: {name: db, labels: {sparkoperator.k8s.io/app-name: app}} | labels | unrestricted-namespaces | *
            metadata | ingressMetadata: {name: any}                        | ingressSpec.rules | hosts | *
            metadata | ingressSpec: {rules: [{host: a.default.test}]}, ingressMetadata: {annotations: {nginx.ingress.kubernetes.io/server-snippet: a}} | server-snippet | annotations | nginx.ingress.kubernetes.io/server-snippet
            metadata | ingressSpec: {rules: [{host: a.default.test}]}, ingressMetadata: {annotations: {kubernetes.io/ingress.class: public}} | ingress.class | ingress-classes | public
            ingress  | rules: [{host: a.default.test}], ingressClassName: public | ingressClassName | ingress-classes | public
            ingress  | rules: [{host: a.other.test}]                       | rules[0].host | hosts | *.other.test
            ingress  | rules: [{host: a.b.default.test}]                   | rules[0].host | hosts | *.*.default.test
            ingress  | rules: [{host: '*.default.test'}]                   | rules[0].host | hosts | *
            ingress  | rules: [{host: a.default.test}, {host: ''}]         | rules[1].host | hosts | *
            ingress  | rules: [{host: a.default.test}], tls: [{hosts: [bank.test]}] | tls[0].hosts[0] | hosts | bank.test
            ingress  | defaultBackend: {service: {name: own}}              | defaultBackend | hosts | *
            path     | backend: {service: {name: db}}                      | service.name | unrestricted-namespaces | default
            path     | backend: {resource: {kind: Bucket, name: own}}      | backend.resource | unrestricted-namespaces | default
            path     | backend: {service: {name: own}}, path: '/a; b'      | paths[0].path | unrestricted-namespaces | default
            http     | parentRefs: [{name: g}]                             | hostnames | hosts | *
            grpc     | parentRefs: [{name: g}], hostnames: [bank.test]     | hostnames[0] | hosts | bank.test
            grpc     | parentRefs: [{name: db, kind: Service}], hostnames: [a.default.test] | parentRefs[0].kind | unrestricted-namespaces | default
            rule     | backendRefs: [{name: db}]                           | backendRefs[0].name | unrestricted-namespaces | default
            rule     | backendRefs: [{name: own, namespace: other}]        | backendRefs[0] | unrestricted-namespaces | default
            rule     | backendRefs: [{name: own, group: a.test}]           | backendRefs[0] | unrestricted-namespaces | default
            rule     | filters: [{type: RequestMirror}]                    | filters[0].type | unrestricted-namespaces | default
            rule     | backendRefs: [{name: own, filters: [{type: ExtensionRef}]}] | filters[0].type | unrestricted-namespaces | default
            port     | serviceType: LoadBalancer                           | serviceType | service-types | LoadBalancer
            port     | ingressURLFormat: 'https://bank.test:443/a'         | ingressURLFormat | hosts | bank.test
            port     | ingressURLFormat: /a                                | ingressURLFormat | hosts | *
            port     | ingressURLFormat: 'a.default.test/a;b'              | ingressURLFormat | unrestricted-namespaces | default
            port     | ingressURLFormat: a.default.test, ingressAnnotations: {a.test/b: c} | ingressAnnotations | annotations | a.test/b
            kubeflow | sparkUIOptions: {serviceType: NodePort}             | serviceType | service-types | NodePort
            kubeflow | sparkUIOptions: {serviceAnnotations: {a.test/b: c}} | serviceAnnotations | annotations | *
            kubeflow | sparkUIOptions: {ingressAnnotations: {a.test/b: c}} | ingressAnnotations | annotations | a.test/*
            kubeflow | sparkUIOptions: {ingressTLS: [{hosts: ['{{$appName}}.test']}]} | hosts[0] | hosts | {{$appName}}.test
            kubeflow | driver: {serviceAnnotations: {a.test/b: c}}         | driver.serviceAnnotations | annotations | a.test/b
            kubeflow | sparkConf: {spark.kubernetes.driver.service.annotation.a.test/b: c} | sparkConf | annotations | a.test/b
            """)
    void aRefusalNamesTheFieldAndTheSettingThatThenAllowsIt(
            String kind, String fields, String field, String setting, String entry) {
        String manifest = manifest(kind, fields);
        Function<String, Set<String>> added = name -> name.equals(setting) ? Set.of(entry) : Set.of();
        Set<String> hosts = new HashSet<>(OWN_HOSTS.hosts());
        hosts.addAll(added.apply("hosts"));
        ExposurePolicy wider = new ExposurePolicy(
                added.apply("service-types"),
                hosts,
                added.apply("ingress-classes"),
                added.apply("annotations"),
                added.apply("unrestricted-namespaces"));

        assertThat(faults(OWN_HOSTS, manifest)).singleElement().satisfies(fault -> {
            assertThat(fault.field()).contains(field);
            assertThat(fault.message()).contains("stoker.exposure." + setting);
        });
        assertThat(faults(wider, manifest)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            service  | type: ClusterIP, clusterIP: None, externalIPs: [], selector: {}
            service  | selector: {spark.operator/spark-app-name: app, spark-role: driver}
            metadata | serviceMetadata: {name: own, labels: {a.test/b: c}, annotations: {note: mine}}
            path     | backend: {service: {name: own}}, path: /ui/(.*)
            rule     | backendRefs: [{name: own, kind: Service, group: '', namespace: default}], filters: [{type: URLRewrite}]
            port     | ingressURLFormat: '{{ $appName }}-{{$appId}}.{{$appNamespace}}.test/{{$appId}}'
            kubeflow | sparkUIOptions: {servicePort: 80, serviceType: ClusterIP}
            """)
    void whatLeadsOnlyToTheDriverIsTaken(String kind, String fields) {
        assertThat(faults(OWN_HOSTS, manifest(kind, fields))).isEmpty();
    }

    @Test
    void theOperatorsOwnExamplesNeedNoSetting() throws IOException {
        for (String folder : List.of("samples/apache", "samples/kubeflow")) {
            try (Stream<Path> files = Files.list(Prerequisites.here().sample(folder))) {
                assertThat(files.filter(file -> file.toString().endsWith(".yaml")))
                        .isNotEmpty()
                        .allSatisfy(file -> assertThat(faults(NOTHING, Files.readString(file)))
                                .isEqualTo(faults(ExposurePolicy.UNRESTRICTED, Files.readString(file))));
            }
        }
    }
}
