apiVersion: v1
kind: Service
metadata:
  name: phipack-coordinator
spec:
  selector:
    app.kubernetes.io/component: coordinator
  ports:
    - {name: grpc, port: 7411, targetPort: grpc}
    - {name: http, port: 7412, targetPort: http}
