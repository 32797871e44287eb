package dev.stoker.spec;

import com.fasterxml.jackson.annotation.JsonProperty;

/** The family of manifest that an application was written in. */
public enum Format {
    @JsonProperty("kubeflow")
    KUBEFLOW,
    @JsonProperty("apache")
    APACHE,
    @JsonProperty("watsonx")
    WATSONX
}
