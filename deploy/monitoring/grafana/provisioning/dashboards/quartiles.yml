apiVersion: 1

providers:
  - name: Quartiles
    type: file
    options:
      path: /var/lib/grafana/dashboards
