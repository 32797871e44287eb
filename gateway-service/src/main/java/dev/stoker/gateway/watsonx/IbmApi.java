package dev.stoker.gateway.watsonx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;

/** The APIs that share one payload, one set of states and nearly the same documents. */
enum IbmApi {
    WATSONX_V2("/lakehouse/api/v2/spark_engines/", "/applications"),
    WATSONX_V3("/lakehouse/api/v3/spark_engines/", "/applications"),
    ANALYTICS_ENGINE("/v3/analytics_engines/", "/spark_applications");

    private final String beforeNamespace;
    private final String afterNamespace;

    IbmApi(String beforeNamespace, String afterNamespace) {
        this.beforeNamespace = beforeNamespace;
        this.afterNamespace = afterNamespace;
    }

    static IbmApi watsonx(String version) {
        return version.equals("v2") ? WATSONX_V2 : WATSONX_V3;
    }

    /** The path of a namespace's applications. Links have no host, which only the proxy before the gateway knows. */
    String path(String namespace) {
        return beforeNamespace + URLEncoder.encode(namespace, UTF_8) + afterNamespace;
    }

    /** Whether a list's time interval takes in its upper bound. */
    boolean includesUpperBound() {
        return this != ANALYTICS_ENGINE;
    }
}
