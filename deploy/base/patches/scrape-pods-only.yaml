# Quarkus annotates the Services as well as the pods. A Prometheus that honours both would count every replica twice.
- op: remove
  path: /metadata/annotations/prometheus.io~1scrape
